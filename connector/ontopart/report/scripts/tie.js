// The edges between two topics or clusters, and the view of the links that make them.

/** Adds up the edges between clusters by the two tiles, if any, that `tilesOf` puts each pair under. */
function tiesBetween(side, tilesOf) {
  const [ones, others, weights] = side.ties;
  const sums = new Map();
  weights.forEach((weight, at) => {
    const [one, other] = [side.tiles[ones[at]], side.tiles[others[at]]];
    const tiles = tilesOf(one, other) || tilesOf(other, one);
    if (!tiles) return;
    const key = tiles.map(({ key }) => key).sort().join();
    if (!sums.has(key)) sums.set(key, [...tiles, 0]);
    sums.get(key)[2] += weight;
  });
  return [...sums.values()].sort((a, b) => b[2] - a[2]);
}

function tieLink(side, one, other, weight) {
  if (!side.links) return weight;
  const ariaLabel = `The links between ${one.name} and ${other.name}: ${count(weight)}`;
  return element("button", { className: "number", ariaLabel, onclick: () => openTie(one, other) }, count(weight));
}

function showTie(side, tiles) {
  const [one, other] = tiles;
  const runs = (source, target) => isWithin(tileOf(side, source), one) && isWithin(tileOf(side, target), other);
  const links = linksWhere(side, (source, target) => runs(source, target) || runs(target, source));
  const cells = ({ source, relation, target }) => [classLink(side, source), note(relation || "is a"), classLink(side, target)];
  byId("tie").replaceChildren(element("h2", {}, `${one.name} and ${other.name}`), titledTable("links", "Links", ["Class", "Relation", "Class"], links, cells));
}
