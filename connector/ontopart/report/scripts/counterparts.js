// Which topics of two ontologies correspond, and how much of each is mapped.

// The smallest topic that holds most of the other ends, or else each top-level one that holds a tenth.
function counterpartsOf(paths) {
  const counts = new Map();
  for (const tile of paths.flat().filter(({ children }) => children)) counts.set(tile, (counts.get(tile) ?? 0) + 1);
  const found = [...counts].sort((a, b) => b[1] - a[1] || b[0].depth - a[0].depth);
  const tops = found.filter(([{ depth }, number], place) => depth === 1 && (10 * number >= paths.length || found.findIndex(([tile]) => tile.depth === 1) === place));
  // One mapping says nothing about a subtopic.
  const narrowed = ([top, total]) => found.filter(([tile, number]) => pathTo(tile)[0] === top && number > 1 && number >= 0.8 * total).sort((a, b) => b[0].depth - a[0].depth)[0];
  return tops.slice(0, 3).map((top) => narrowed(top) ?? top).sort((a, b) => b[1] - a[1]);
}

function showCounterparts(side, topic) {
  const pathsOf = ({ ends }) => ends.map((entity, end) => pathTo(tileOf(sides[end], entity)));
  const mappings = currentMappings().filter(({ predicate }) => predicate === "exact").map((item) => ({ ...item, paths: pathsOf(item) }));
  const sideNumber = sides.indexOf(side);
  const other = sides[1 - sideNumber];
  const byTile = new Map(topic.children.map((tile) => [tile, []]));
  for (const mapping of mappings) byTile.get(mapping.paths[sideNumber][topic.depth])?.push(mapping);
  const cells = ([tile, found]) => {
    const bar = element("meter", { ariaLabel: "Mapped", value: new Set(found.map(({ ends }) => ends[sideNumber])).size / tile.size });
    const links = counterpartsOf(found.map(({ paths }) => paths[1 - sideNumber])).map(([counterpart, number]) => element("div", { className: "tile-link" }, tileLink(other, counterpart), note(`\u00a0${count(number)}`)));
    return [tileLink(side, tile), tile.size, element("span", { className: "number" }, bar, ` ${percent(bar.value)}`), found.filter(({ band }) => band === "check").length, element("div", {}, ...(found.length ? links : [note("none")]))];
  };
  const unit = topic.children[0].children ? "Topic" : "Cluster";
  const without = [...byTile.values()].filter((found) => !found.length).length;
  const ofProperties = topic.parent ? [] : mappings.filter(({ paths }) => !paths[0].length);
  byId("pairs").hidden = false;
  byId("pairs").replaceChildren(
    element("h2", {}, `Counterparts in ${other.title}`),
    element("p", { className: "note" }, `${count(mappings.length)} mappings in all. Of the ${count(byTile.size)} ${unit.toLowerCase()}s in ${spaced(topic.name)}, ${count(without)} ${without === 1 ? "has" : "have"} no counterpart.`),
    table([unit, "Classes", "Mapped", "To check", "Counterparts, with their mappings"], [...byTile], cells),
    titledTable("properties", "Properties", [...sides.map(({ title }) => title), "Confidence and evidence"], ofProperties, (item) => [...item.ends.map((entity, end) => classLink(sides[end], entity)), note(groundsOf(item))]),
  );
}
