// What stands beside the map: the topic that it shows, or a cluster.

const KINDS = {
  topic: "It holds whole topics, or subtopics of one that is too large.",
  siblings: "Its classes are joined through a parent that is too large to share their module.",
  gathered: "It gathers small parts that no edge joins.",
};

function tileLink(owner, tile) {
  const dot = element("span", { className: "dot" });
  dot.style.background = colourOf(tile);
  return element("span", { className: "tile-link" }, dot, link(tile.name, () => openTile(owner, tile)));
}

// The edge weight between each two of a topic's children, strongest first.
function tiesWithin(topic) {
  const childOf = new Int32Array(side.tiles.length).fill(-1);
  const mark = (tile, child) => (tile.children ? tile.children.forEach((inner) => mark(inner, child)) : (childOf[tile.cluster] = child));
  topic.children.forEach(mark);
  const [ones, others, weights] = side.ties;
  const [size, sums] = [topic.children.length, new Map()];
  weights.forEach((weight, at) => {
    const [one, other] = [childOf[ones[at]], childOf[others[at]]];
    const pair = Math.min(one, other) * size + Math.max(one, other);
    if (one >= 0 && other >= 0 && one !== other) sums.set(pair, (sums.get(pair) ?? 0) + weight);
  });
  return [...sums].sort((a, b) => b[1] - a[1]).map(([pair, weight]) => [topic.children[Math.floor(pair / size)], topic.children[pair % size], weight]);
}

function showTheme(theme) {
  const best = (tile) => (tile.children ? best(tile.children[0]) : side.terms[tile.cluster][1] ?? "");
  const cells = (tile) => [tileLink(side, tile), tile.children ? tile.size : note(side.terms[tile.cluster][0]), best(tile)];
  const header = [...(theme.children[0].children ? ["Theme", "Terms"] : ["Term", "Id"]), best(theme) ? "Score" : ""];
  byId("topic").replaceChildren(element("h2", {}, theme.name), element("div", { id: "contents" }, table(header, theme.children, cells)));
}

function contentsOf(topic, unit) {
  const figures = ({ counts }) => (!counts ? [] : counts.q === undefined ? [counts.items] : [counts.items, counts.subset_items, counts.fold, counts.q.toPrecision(2)]);
  const header = [unit, "Classes", "Items", "Subset", "Fold", "q"].slice(0, 2 + figures(topic.children[0]).length);
  const tiles = side.items?.subset ? topic.children.toSorted((a, b) => a.counts.p - b.counts.p) : topic.children;
  return table(header, tiles, (tile) => [tileLink(side, tile), tile.size, ...figures(tile)]);
}

function showTopic(topic) {
  const ties = tiesWithin(topic);
  const unit = !topic.children[0].children ? "Cluster" : topic.parent ? "Subtopic" : "Topic";
  const tieCells = ([one, other, weight]) => [tileLink(side, one), tileLink(side, other), weight];
  byId("topic").replaceChildren(
    element("h2", {}, topic.name),
    element("p", { className: "note" }, `${classes(topic.size)} in ${count(topic.children.length)} ${unit.toLowerCase()}${topic.children.length > 1 ? "s" : ""}.${topic.below ? ` Its head covers ${classes(topic.below)} in all.` : ""}`),
    element("div", { id: "contents" }, contentsOf(topic, unit)),
    ties.length ? element("h3", {}, "Most tied to each other") : "",
    ties.length ? element("div", { id: "ties" }, table([unit, unit, "Edges"], ties.slice(0, 30), tieCells)) : "",
  );
}

function mappingsOf(cluster) {
  const sideNumber = sides.indexOf(side);
  const found = mappings.filter((mapping) => side.clusterOf[mapping.ends[sideNumber]] === cluster);
  const cells = ({ labels, ends, confidence, evidence }) => {
    const [other, end] = [sides[1 - sideNumber], ends[1 - sideNumber]];
    const counterpart = link(labels[1 - sideNumber], () => openTile(other, other.tiles[other.clusterOf[end]], end));
    return [labels[sideNumber], counterpart, note(`${confidence.toFixed(2)}: ${evidence}`)];
  };
  const header = ["Class", `In ${sides[1 - sideNumber].title}`, "Confidence and evidence"];
  return [element("h3", {}, `Mappings (${count(found.length)})`), found.length ? table(header, found, cells) : ""];
}

function membersOf(cluster, sought) {
  const attractor = side.attractors[cluster];
  const rank = (member) => (member === sought ? -2 : member === attractor ? -1 : 1 / (1 + (side.degrees?.[member] ?? 0)));
  const cells = (member) => [
    element("span", { className: member === sought ? "found" : member === attractor ? "attractor" : "" }, side.labels[member]),
    element("span", { className: "note", title: idOf(side, member) }, localName(idOf(side, member))),
    side.degrees?.[member] ?? "",
  ];
  const members = side.members[cluster].toSorted((a, b) => rank(a) - rank(b));
  return [element("h3", {}, "Classes"), element("div", { id: "members" }, table(["Label", "Id", "Edges"], members, cells))];
}

function showCluster({ cluster, name, size }, sought) {
  const [ones, others, weights] = side.ties;
  const neighbours = [];
  weights.forEach((weight, at) => (ones[at] === cluster || others[at] === cluster) && neighbours.push([ones[at] + others[at] - cluster, weight]));
  neighbours.sort((a, b) => b[1] - a[1]);
  const attractor = side.members && element("b", { id: "attractor" }, side.labels[side.attractors[cluster]]);
  byId("cluster").replaceChildren(
    element("h2", {}, name),
    element("p", { className: "note" }, `Cluster ${side.clusterIds[cluster]} of ${side.title}: ${classes(size)}. ${KINDS[side.kinds?.[cluster]] ?? ""}`),
    attractor ? element("p", {}, "Its attractor, the class that it gathers around: ", attractor) : "",
    ...(mappings ? mappingsOf(cluster) : []),
    ...(side.members ? membersOf(cluster, sought) : []),
    element("h3", {}, `Neighbouring clusters (${count(neighbours.length)})`),
    neighbours.length ? element("div", { id: "neighbours" }, table(["Cluster", "In the topic", "Edges"], neighbours, ([other, weight]) => [tileLink(side, side.tiles[other]), note(side.tiles[other].parent.name), weight])) : "",
  );
}
