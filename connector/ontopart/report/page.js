// Moving about the page: opening a tile, searching, and the choice between two ontologies.

let side, mapped;
const idOf = (owner, member) => owner.prefix + owner.ids[member];
const localName = (id) => id.replace(/^.*[#/](?=.)/, "");

function openTile(owner, tile, sought) {
  if (owner !== side) show(owner);
  // A topic of one cluster has nothing of its own to show.
  const shown = tile.parent && tile.children?.length === 1 && !tile.children[0].children ? tile.children[0] : tile;
  const topic = shown.children ? shown : shown.parent;
  if (topic !== mapped) {
    drawMap((mapped = topic));
    if (mappings) showCounterparts(topic);
  }
  if (mappings) reviewWithin(shown);
  if (side.terms) return showTheme(topic);
  [byId("topic").hidden, byId("cluster").hidden] = [!shown.children, !!shown.children];
  if (shown.children) showTopic(shown);
  else showCluster(shown, sought);
}

function search() {
  const fold = (text) => text.toLowerCase().replace(/[_:]/g, " ");
  const wanted = fold(byId("search").value.trim());
  const hits = [];
  for (const owner of wanted ? sides : []) {
    // Without the classes, their attractors are there as the clusters' names.
    owner.folded ??= (owner.labels ?? owner.names).map(fold);
    owner.numbers ??= new Map(owner.ids?.map((_, member) => [fold(localName(idOf(owner, member))), member]));
    const byItsId = owner.numbers.get(fold(localName(byId("search").value.trim())));
    owner.folded.forEach((label, place) => (label.includes(wanted) || place === byItsId) && hits.push([owner, place, label.length]));
  }
  const rows = hits.sort((a, b) => a[2] - b[2]).slice(0, 30).map(([owner, place]) => {
    const tile = owner.tiles[owner.clusterOf?.[place] ?? place];
    const choose = () => {
      byId("hits").hidden = true;
      openTile(owner, tile, place);
    };
    const path = [...(mappings ? [owner.whole] : []), ...pathTo(tile)].map(({ name }) => spaced(name)).join(" › ");
    return element("li", {}, link((owner.labels ?? owner.names)[place], choose), element("span", { className: "note path" }, path));
  });
  const total = side.terms ? `${count(hits.length)} found` : side.members ? `${classes(hits.length)} found` : `${count(hits.length)} found among the clusters' names`;
  byId("hits").replaceChildren(...rows, element("li", {}, note(total)));
  byId("hits").hidden = !wanted;
}

function drawSizes() {
  const bins = Array(Math.floor(Math.log2(side.scores.largest)) + 1).fill(0);
  for (const size of side.sizes) bins[Math.floor(Math.log2(size))] += 1;
  const names = bins.map((_, power) => (power ? `${count(2 ** power)}–${count(2 ** (power + 1) - 1)}` : "1"));
  const bar = (clusters, power) => {
    const filled = element("div");
    filled.style.height = `${(120 * clusters) / Math.max(...bins)}px`;
    return element("div", {}, count(clusters), filled, note(names[power]));
  };
  byId("sizes").replaceChildren(...bins.map(bar));
}

function show(owner) {
  side = owner;
  byId("sizes").parentNode.hidden = !!side.terms;
  if (side.terms) return;
  const { scores } = side;
  const shown = [
    ...(side.items ? [["items", count(side.items.total), "Those with at least one term"]] : []),
    ["classes", count(scores.classes), "Obsolete classes are left out unless asked for"],
    ["edges", count(scores.edges), "Pairs of classes that an axiom joins"],
    ["topics", count(side.whole.children.length), "At the top level"],
    ["clusters", count(side.names.length), "Each class is in exactly one"],
    ["median size", count(scores.median), "In classes"],
    ["largest", count(scores.largest), "In classes"],
    ["modularity", scores.modularity.toFixed(3), "Near 1 if clusters keep far more edges inside than chance would"],
    ["edges cut", percent(scores.cut), "The share of edge weight that runs between clusters"],
  ];
  byId("scores").replaceChildren(...shown.map(([name, value, title]) => element("div", { title }, element("dt", {}, name), element("dd", {}, value))));
  const tab = (other) => element("button", { ariaPressed: `${other === side}`, onclick: () => openTile(other, other.whole) }, other.title);
  byId("tabs").replaceChildren(...(mappings ? sides.map(tab) : []));
  drawSizes();
}

sides.forEach(prepare);
if (mappings) {
  prepareMappings();
  startReview();
}
onresize = () => drawMap(mapped);
byId("search").oninput = search;
byId("search").addEventListener("keydown", ({ key }) => key === "Enter" && byId("hits").querySelector("button")?.click());
openTile(sides[0], sides[0].whole);
