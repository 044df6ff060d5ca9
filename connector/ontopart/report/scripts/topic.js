// The view of a topic, or of a theme in a list of terms.

function tileLink(owner, tile) {
  const dot = element("span", { className: "dot" });
  dot.style.background = colourOf(tile);
  return element("span", { className: "tile-link" }, dot, link(tile.name, () => openTile(owner, tile)));
}

/** Returns the ties between each two of a topic's children. */
function tiesWithin(side, topic) {
  const childOf = (tile) => (!tile || tile.parent === topic ? tile : childOf(tile.parent));
  return tiesBetween(side, (one, other) => {
    const children = [childOf(one), childOf(other)];
    return children.every(Boolean) && children[0] !== children[1] && children;
  });
}

/** Returns a topic's ties to each of the largest tiles that do not hold it. */
function tiesLeaving(side, topic) {
  const widest = (tile) => (isWithin(topic, tile.parent) ? tile : widest(tile.parent));
  return tiesBetween(side, (one, other) => isWithin(one, topic) && !isWithin(other, topic) && [topic, widest(other)]);
}

function showTheme(side, theme) {
  const best = (tile) => (tile.children ? best(tile.children[0]) : side.terms[tile.cluster][1] ?? "");
  const cells = (tile) => [tileLink(side, tile), tile.children ? tile.size : note(side.terms[tile.cluster][0]), best(tile)];
  const header = [...(theme.children[0].children ? ["Theme", "Terms"] : ["Term", "Id"]), best(theme) ? "Score" : note("no score")];
  byId("topic").replaceChildren(element("h2", {}, theme.name), element("div", { id: "contents" }, table(header, theme.children, cells)));
}

function contentsOf(side, topic, unit) {
  const figures = ({ counts }) => (!counts ? [] : counts.q === undefined ? [counts.items] : [counts.items, counts.subset_items, counts.fold, counts.q.toPrecision(2)]);
  const header = [unit, "Classes", "Items", "Subset", "Fold", "q"].slice(0, 2 + figures(topic.children[0]).length);
  const tiles = side.items?.subset ? topic.children.toSorted((a, b) => a.counts.p - b.counts.p) : topic.children;
  return table(header, tiles, (tile) => [tileLink(side, tile), tile.size, ...figures(tile)]);
}

function showTopic(side, topic) {
  const unit = !topic.children[0].children ? "Cluster" : topic.parent ? "Subtopic" : "Topic";
  const head = entityWithId(side, topic.head);
  const inner = ([one, other, weight]) => [tileLink(side, one), tileLink(side, other), tieLink(side, one, other, weight)];
  const outer = ([, other, weight]) => [tileLink(side, other), tieLink(side, topic, other, weight)];
  byId("topic").replaceChildren(
    element("h2", {}, topic.name),
    element("p", { className: "note" }, `${classes(topic.size)} in ${counted(topic.children.length, unit.toLowerCase())}.`),
    head === undefined ? "" : element("p", { id: "head" }, "Its head, ", classLink(side, head), `, covers ${classes(topic.below)} in all.`),
    element("div", { id: "contents" }, contentsOf(side, topic, unit)),
    topic.parent ? titledTable("outer-ties", "Tied to", ["Topic", "Edges"], tiesLeaving(side, topic), outer) : "",
    titledTable("ties", "Ties within it", [unit, unit, "Edges"], tiesWithin(side, topic), inner),
  );
}
