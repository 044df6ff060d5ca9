// Drawing the view, and starting the page.

/** What was last drawn, so that a step of the review redraws only what it may have changed. */
let drawn = {};

function render() {
  const { side, tile, entity, tie } = view;
  const topic = tile.children ? tile : tile.parent;
  if (side !== drawn.side) showScores(side);
  if (topic !== drawn.topic) drawMap(side, topic);
  const isTopic = !!(tile.children || side.terms);
  for (const [id, isShown] of Object.entries({ topic: isTopic, cluster: !isTopic, class: entity !== undefined, tie })) byId(id).hidden = !isShown;
  if (side.terms) showTheme(side, topic);
  else if (!isTopic) showCluster(side, tile);
  else if (tile !== drawn.tile) showTopic(side, tile);
  if (entity !== undefined) showClass(side, entity);
  if (tie) showTie(side, tie);
  if (review) {
    showCounterparts(side, topic);
    showReview();
  }
  drawn = { side, topic, tile };
}

function drawSizes(side) {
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

function showScores(side) {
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
  byId("tabs").replaceChildren(...(review ? sides.map(tab) : []));
  drawSizes(side);
}

async function start() {
  const details = await readDetails();
  sides.forEach((owner, number) => prepare(owner, details.sides[number]));
  if (details.review) {
    prepareVerdicts(details.review);
    startReview();
  }
  attachSearch(byId("search"), byId("hits"), sides, (owner, place) => (owner.members ? openClass(owner, place) : openTile(owner, owner.tiles[place])));
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    byId("search").focus();
  });
  const followAddress = () => {
    view = viewAt(location.hash);
    render();
  };
  addEventListener("popstate", followAddress);
  addEventListener("resize", () => drawMap(drawn.side, drawn.topic));
  followAddress();
  byId("search").disabled = false;
}

start();
