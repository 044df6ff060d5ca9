"use strict";
const { sides, mappings, palette } = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const count = (number) => number.toLocaleString("en", { maximumFractionDigits: 2 });
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const classes = (number) => `${count(number)} ${number === 1 ? "class" : "classes"}`;
const ROWS = 200;
const PLOT = { displayModeBar: false, responsive: true };
const FONT = { family: "system-ui, sans-serif", color: "#1c2330", size: 13 };
const KINDS = {
  siblings: "Its classes are joined through a parent that is too large to share their module.",
  gathered: "It gathers small parts that no edge joins.",
};
let side;

// Labels reach the page only as text nodes, or through `plain` for plotly, which reads markup.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function plain(text, width) {
  const lines = text.replaceAll("_", " ").match(new RegExp(`\\S.{0,${width}}(?=\\s|$)|\\S{1,${width}}`, "gu")) ?? [];
  const shown = lines.length > 3 ? [...lines.slice(0, 2), `${lines[2]}…`] : lines;
  return shown.map((line) => line.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`)).join("<br>");
}

const note = (text) => element("span", { className: "note" }, text);
const link = (text, onclick) => element("button", { onclick }, text);

function clusterLink(owner, cluster, member) {
  const dot = element("span", { className: "dot" });
  dot.style.background = palette[owner.colours[cluster]];
  return element("span", {}, dot, link(owner.names[cluster], () => openCluster(owner, cluster, member)));
}

// A table that makes its rows only as they are asked for.
function table(header, items, cells) {
  const body = element("tbody");
  const more = link("", () => grow());
  function grow() {
    for (const item of items.slice(body.rows.length, body.rows.length + ROWS)) {
      body.append(element("tr", {}, ...cells(item).map((cell) => element("td", {}, cell))));
    }
    more.textContent = `Show more of the other ${count(items.length - body.rows.length)}`;
    more.hidden = body.rows.length === items.length;
  }
  grow();
  const head = element("thead", {}, element("tr", {}, ...header.map((text) => element("th", {}, text))));
  return element("div", { className: "rows" }, element("table", {}, head, body), more);
}

function prepare(owner) {
  owner.members = owner.names.map(() => []);
  owner.clusterOf.forEach((cluster, member) => owner.members[cluster].push(member));
  owner.tiles = owner.members.map(({ length }, cluster) => ({ cluster, size: length, largest: cluster, clusters: 1 }));
  let level = owner.tiles;
  for (const regionOf of [...owner.regions, null]) {
    const regions = [];
    level.forEach((tile, place) => {
      const region = (regions[regionOf?.[place] ?? 0] ??= { children: [], size: 0, clusters: 0, largest: tile.largest });
      region.children.push(tile);
      region.size += tile.size;
      region.clusters += tile.clusters;
      if (owner.members[tile.largest].length > owner.members[region.largest].length) region.largest = tile.largest;
      tile.parent = region;
    });
    level = regions;
  }
  owner.whole = level[0];
}

function drawMap(region) {
  // Groups inside groups would be too small to name.
  const nested = region.children.flatMap((tile) => tile.children ?? []).filter((tile) => !tile.children);
  const tiles = [...region.children, ...nested];
  const places = new Map(tiles.map((tile, place) => [tile, `${place}`]));
  const isFrame = (tile) => tile.children && nested.length > 0;
  const name = (tile) => side.names[tile.largest];
  const trace = {
    type: "treemap",
    ids: [...places.values()],
    parents: tiles.map((tile) => places.get(tile.parent) ?? ""),
    values: tiles.map((tile) => tile.size),
    labels: tiles.map(() => " "),
    textinfo: "none",
    hovertext: tiles.map((tile) => `${plain(name(tile), 50)}<br>${classes(tile.size)}${tile.children ? ` in ${count(tile.clusters)} clusters` : ""}`),
    hoverinfo: "text",
    branchvalues: "total",
    tiling: { pad: 1 },
    pathbar: { visible: false },
    marker: {
      colors: tiles.map((tile) => (isFrame(tile) ? "#e7eaef" : palette[side.colours[tile.largest]])),
      line: { color: "#fff", width: 1 },
      pad: { t: 17, l: 3, r: 3, b: 3 },
    },
  };
  // plotly can neither wrap a name nor cut it short, so the names lie over its tiles.
  const drawNames = () => {
    const names = [...byId("map").querySelectorAll(".slice")].flatMap(({ __data__: { data, x0, x1, y0, y1 } }) => {
      const tile = tiles[data.id];
      if (!tile || x1 - x0 < 42 || y1 - y0 < 17) return [];
      const isRegion = tile.children && !isFrame(tile);
      const words = isRegion ? tile.children.toSorted((a, b) => b.size - a.size).slice(0, 5).map(name).join("\n") : name(tile);
      const text = element("span", { className: isFrame(tile) ? "frame" : isRegion ? "region" : "" }, words.replaceAll("_", " "));
      const lines = isFrame(tile) ? 1 : Math.floor((y1 - y0 - 4) / (isRegion ? 20 : 13));
      text.style.cssText = `left:${x0}px;top:${y0}px;width:${x1 - x0}px;-webkit-line-clamp:${lines}`;
      return [text];
    });
    byId("names").replaceChildren(...names);
  };
  Plotly.newPlot("map", [trace], { margin: { t: 0, l: 0, r: 0, b: 0 }, font: FONT }, PLOT).then((plot) => {
    drawNames();
    plot.on("plotly_afterplot", drawNames);
    plot.on("plotly_treemapclick", ({ points }) => {
      const tile = tiles[points[0].id];
      if (tile) setTimeout(() => (tile.children ? drawMap(tile) : openCluster(side, tile.cluster)));
      return false;
    });
  });
  const unit = tiles.at(-1).children ? "a region of neighbouring clusters" : "a cluster";
  byId("hint").textContent = `Each tile is ${unit}, sized by its classes.${nested.length ? " Frames hold neighbours." : ""} Click to look inside.`;
  const trail = [];
  for (let above = region; above; above = above.parent) {
    const target = above;
    trail.unshift(" › ", link(above.parent ? name(above) : side.title, () => drawMap(target)));
  }
  byId("trail").replaceChildren(...(region.parent ? trail.slice(1) : []));
}

function drawSizes() {
  const bins = Array(Math.floor(Math.log2(side.scores.largest)) + 1).fill(0);
  for (const { length } of side.members) bins[Math.floor(Math.log2(length))] += 1;
  const names = bins.map((_, power) => (power ? `${count(2 ** power)}–${count(2 ** (power + 1) - 1)}` : "1"));
  const trace = { type: "bar", x: names, y: bins, text: bins.map(count), textposition: "outside", cliponaxis: false, hoverinfo: "skip", marker: { color: palette[0] } };
  const axes = { xaxis: { type: "category", title: { text: "classes in a cluster" }, fixedrange: true }, yaxis: { title: { text: "clusters" }, fixedrange: true } };
  Plotly.newPlot("sizes", [trace], { margin: { t: 20, l: 56, r: 10, b: 44 }, font: FONT, ...axes }, PLOT);
}

function drawNeighbours(cluster, neighbours) {
  const shown = neighbours.slice(0, 8);
  // Four on either hand, so that their names have room.
  const rows = Math.ceil(shown.length / 2);
  const points = [[0, 0], ...shown.map((_, place) => [place % 2 ? -1 : 1, (rows - 1) / 2 - Math.floor(place / 2)])];
  const clusters = [cluster, ...shown.map(([other]) => other)];
  const largest = Math.max(...clusters.map((one) => side.members[one].length));
  const lines = shown.map(([, weight], place) => ({
    x: [0, points[place + 1][0]],
    y: [0, points[place + 1][1]],
    mode: "lines",
    hoverinfo: "skip",
    line: { color: "#b9bfc9", width: 1 + (5 * weight) / shown[0][1] },
  }));
  const dots = {
    x: points.map(([x]) => x),
    y: points.map(([, y]) => y),
    mode: "markers+text",
    text: clusters.map((one, place) => (place ? plain(side.names[one], 22) : "")),
    textposition: points.map(([x]) => (x < 0 ? "middle left" : "middle right")),
    hovertext: clusters.map((one) => classes(side.members[one].length)),
    hoverinfo: "text",
    marker: {
      size: clusters.map((one) => 12 + 28 * Math.sqrt(side.members[one].length / largest)),
      color: clusters.map((one) => palette[side.colours[one]]),
      opacity: 1,
      line: { color: "#1c2330", width: clusters.map((_, place) => (place ? 0 : 2)) },
    },
  };
  const axis = (reach) => ({ visible: false, fixedrange: true, range: [-reach, reach] });
  const layout = { margin: { t: 0, l: 0, r: 0, b: 0 }, font: { ...FONT, size: 12 }, showlegend: false, xaxis: axis(3.6), yaxis: axis(2) };
  Plotly.newPlot("around", [...lines, dots], layout, PLOT).then((plot) =>
    plot.on("plotly_click", (event) => setTimeout(() => openCluster(side, clusters[event.points[0].pointIndex]))),
  );
}

function mappingsOf(cluster) {
  const own = sides.indexOf(side);
  const found = mappings.filter((mapping) => side.clusterOf[mapping.ends[own]] === cluster);
  const cells = ({ labels, ends, confidence, evidence }) => {
    const [other, end] = [sides[1 - own], ends[1 - own]];
    const counterpart = link(labels[1 - own], () => openCluster(other, other.clusterOf[end], end));
    return [labels[own], counterpart, note(`${confidence.toFixed(2)}: ${evidence}`)];
  };
  const header = ["Class", `In ${sides[1 - own].title}`, "Confidence and evidence"];
  return [element("h3", {}, `Mappings (${count(found.length)})`), found.length ? table(header, found, cells) : ""];
}

function openCluster(owner, cluster, sought) {
  if (owner !== side) show(owner);
  const [members, attractor] = [side.members[cluster], side.attractors[cluster]];
  const ties = new Map();
  for (const member of members) {
    for (let at = side.starts[member]; at < side.starts[member + 1]; at++) {
      const other = side.clusterOf[side.others[at]];
      if (other !== cluster) ties.set(other, (ties.get(other) ?? 0) + (side.weights?.[at] ?? 1));
    }
  }
  const neighbours = [...ties].sort((a, b) => b[1] - a[1]);
  const degree = (member) => side.starts[member + 1] - side.starts[member];
  const rank = (member) => (member === sought ? -2 : member === attractor ? -1 : 1 / (1 + degree(member)));
  const memberCells = (member) => [
    element("span", { className: member === sought ? "found" : member === attractor ? "attractor" : "" }, side.labels[member]),
    element("span", { className: "note", title: side.ids[member] }, side.ids[member].replace(/^.*[#/](?=.)/, "")),
    count(degree(member)),
  ];
  if (byId("around")) Plotly.purge("around");
  byId("cluster").replaceChildren(
    element("h2", {}, side.names[cluster]),
    element("p", { className: "note" }, `Cluster ${side.clusterIds[cluster]} of ${side.title}: ${classes(members.length)}. ${KINDS[side.kinds?.[cluster]] ?? ""}`),
    element("p", {}, "Its attractor, the class that it gathers around: ", element("b", { id: "attractor" }, side.labels[attractor])),
    ...(mappings ? mappingsOf(cluster) : []),
    element("h3", {}, `Neighbouring clusters (${count(neighbours.length)})`),
    neighbours.length ? element("div", { id: "around" }) : "",
    element("h3", {}, "Classes"),
    element("div", { id: "members" }, table(["Label", "Id", "Edges"], [...members].sort((a, b) => rank(a) - rank(b)), memberCells)),
    element("h3", {}, neighbours.length ? "All neighbours" : ""),
    neighbours.length ? element("div", { id: "neighbours" }, table(["Cluster", "Edge weight"], neighbours, ([other, weight]) => [clusterLink(side, other), count(weight)])) : "",
  );
  if (neighbours.length) drawNeighbours(cluster, neighbours);
}

function search() {
  const fold = (text) => text.toLowerCase().replaceAll("_", " ");
  const wanted = fold(byId("search").value.trim());
  const hits = [];
  for (const owner of wanted ? sides : []) {
    owner.folded ??= owner.labels.map(fold);
    owner.folded.forEach((label, member) => label.includes(wanted) && hits.push([owner, member, label.length]));
  }
  const rows = hits.sort((a, b) => a[2] - b[2]).slice(0, 30).map(([owner, member]) => {
    const cluster = owner.clusterOf[member];
    const choose = () => {
      byId("hits").hidden = true;
      openCluster(owner, cluster, member);
    };
    return element("li", {}, link(owner.labels[member], choose), note(` in ${owner.names[cluster]}${mappings ? `, ${owner.title}` : ""}`));
  });
  byId("hits").replaceChildren(...rows, element("li", {}, note(`${classes(hits.length)} found`)));
  byId("hits").hidden = !wanted;
}

function showPairs() {
  const numbers = sides.map((owner) => new Map(owner.ids.map((id, member) => [id, member])));
  mappings.forEach(([source, sourceLabel, target, targetLabel, confidence, evidence], place) => {
    const ends = [numbers[0].get(source), numbers[1].get(target)];
    mappings[place] = { ends, labels: [sourceLabel, targetLabel], confidence, evidence: evidence.join(", ") };
  });
  const pairs = new Map();
  const ofProperties = mappings.filter(({ ends }) => ends[0] === undefined);
  for (const { ends } of mappings.filter(({ ends }) => ends[0] !== undefined)) {
    const key = ends.map((end, own) => sides[own].clusterOf[end]).join();
    pairs.set(key, (pairs.get(key) ?? 0) + 1);
  }
  const cells = ([key, number]) => [...key.split(",").map((cluster, own) => clusterLink(sides[own], +cluster)), count(number)];
  const titles = sides.map(({ title }) => title);
  byId("pairs").hidden = false;
  byId("pairs").append(
    element("h2", {}, "Paired clusters"),
    element("p", { className: "note" }, `${count(mappings.length)} mappings. Click a cluster to see its own, with their evidence.`),
    table([...titles, "Mappings"], [...pairs].sort((a, b) => b[1] - a[1]), cells),
    element("h3", {}, ofProperties.length ? "Properties" : ""),
    ofProperties.length ? table([...titles, "Confidence", "Evidence"], ofProperties, (m) => [...m.labels, m.confidence.toFixed(2), note(m.evidence)]) : "",
  );
}

function show(owner) {
  side = owner;
  const { scores } = side;
  const shown = [
    ["classes", count(side.ids.length), "Obsolete classes are left out unless asked for"],
    ["edges", count(scores.edges), "Pairs of classes that an axiom joins"],
    ["clusters", count(scores.clusters), "Each class is in exactly one"],
    ["median size", count(scores.median), "In classes"],
    ["largest", count(scores.largest), "In classes"],
    ["modularity", scores.modularity.toFixed(3), "Near 1 if clusters keep far more edges inside than chance would"],
    ["edges cut", percent(scores.cut), "The share of edge weight that runs between clusters"],
  ];
  byId("scores").replaceChildren(...shown.map(([name, value, title]) => element("div", { title }, element("dt", {}, name), element("dd", {}, value))));
  const tab = (other) => element("button", { ariaPressed: `${other === side}`, onclick: () => openCluster(other, other.whole.largest) }, other.title);
  byId("tabs").replaceChildren(...(mappings ? sides.map(tab) : []));
  drawMap(side.whole);
  drawSizes();
}

sides.forEach(prepare);
if (mappings) showPairs();
byId("search").oninput = search;
byId("search").addEventListener("keydown", ({ key }) => key === "Enter" && byId("hits").querySelector("button")?.click());
openCluster(sides[0], sides[0].whole.largest);
