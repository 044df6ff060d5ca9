// The topics as a treemap.

// With a subset, a tile is grey unless it is over-represented, and full red from eight times its share.
function colourOf(tile) {
  if (tile.counts?.q === undefined) return pathTo(tile)[0].colour;
  const strength = Math.min(1, Math.log2(Math.max(1, tile.counts.fold)) / 3);
  return tile.counts.q > 0.05 ? "#dfe2e8" : `hsl(8 90% ${90 - 25 * strength}%)`;
}

function describeTile(tile) {
  const { side } = view;
  if (side.terms) return tile.children ? `Theme of ${count(tile.size)}` : side.terms[tile.cluster].join(" ");
  const { items, subset_items: chosen, fold, q } = tile.counts ?? {};
  const ofSubset = chosen === undefined ? "" : `, ${count(chosen)} in the subset: ${count(fold)} times its share, q ${q.toPrecision(2)}`;
  return `${tile.children ? "Topic" : "Cluster"} of ${classes(tile.size)}${items === undefined ? "" : `\n${count(items)} items${ofSubset}`}`;
}

// Bruls, Huizing and van Wijk's squarified layout, for tiles in order of falling size.
function laidOut(tiles, width, height) {
  const scale = (width * height) / tiles.reduce((sum, { size }) => sum + size, 0);
  const boxes = [];
  for (let [x, y, first] = [0, 0, 0]; first < tiles.length; ) {
    const isColumn = width - x >= height - y;
    const length = isColumn ? height - y : width - x;
    const worstRatio = (end, area) => Math.max((length ** 2 * scale * tiles[first].size) / area ** 2, area ** 2 / (length ** 2 * scale * tiles[end - 1].size));
    let [end, area] = [first + 1, scale * tiles[first].size];
    while (end < tiles.length && worstRatio(end + 1, area + scale * tiles[end].size) <= worstRatio(end, area)) area += scale * tiles[end++].size;
    const depth = area / length;
    for (let along = 0; first < end; first++) {
      const extent = (scale * tiles[first].size) / depth;
      boxes.push(isColumn ? [x, y + along, depth, extent] : [x + along, y, extent, depth]);
      along += extent;
    }
    [x, y] = isColumn ? [x + depth, y] : [x, y + depth];
  }
  return boxes;
}

const HEADING = 38;

function drawnTiles(topic, areaWidth, areaHeight, isInner) {
  const tiles = topic.children.filter(weightOf).sort((a, b) => weightOf(b) - weightOf(a));
  return laidOut(tiles.map((tile) => ({ size: weightOf(tile) })), areaWidth, areaHeight).map(([x, y, width, height], place) => {
    const tile = tiles[place];
    // A tile shows what is in it if there is room to read that.
    const isFrame = !isInner && tile.children?.length > 1 && width > 170 && height > 130;
    const isSmall = isInner || width < 110 || height < 56;
    const lines = isFrame ? 2 : Math.floor((height - 6) / (isSmall ? 13 : 16));
    const name = element("span", { hidden: width < (isInner ? 66 : 44) || lines < 1 }, spaced(tile.name));
    name.style.webkitLineClamp = lines;
    const drawn = element("button", {
      className: `tile ${isInner ? "inner" : isFrame ? "frame" : ""} ${isSmall ? "small" : ""}`,
      title: `${tile.name}\n${describeTile(tile)}`,
      ariaLabel: spaced(tile.name),
      // The list beside the map leads to the same places in fewer stops.
      tabIndex: -1,
      onclick: () => openTile(view.side, tile),
    }, name);
    const box = element("div", {}, drawn);
    box.style.cssText = `left:${x}px;top:${y}px;width:${width}px;height:${height}px;--colour:${colourOf(tile)}`;
    if (isFrame) box.append(element("div", { className: "inside" }, ...drawnTiles(tile, width - 8, height - HEADING - 4, true)));
    return box;
  });
}

function drawMap(side, topic) {
  const map = byId("map");
  map.replaceChildren(...drawnTiles(topic, map.clientWidth, map.clientHeight, false));
  const unit = topic.children[0].children ? "topic" : "cluster";
  const lacking = side.members ? "" : " This ontology is too large to list its classes here, so the page ends at the clusters.";
  const colours = side.items?.subset ? " Red is over-represented in the subset, at q up to 0.05, and deeper with the fold." : "";
  byId("hint").textContent = side.terms ? "Each theme is sized by its terms. Click to look inside." : `Each tile is a ${unit}, sized by its ${side.items ? "items" : "classes"}.${colours} Click to look inside.${lacking}`;
  const trail = [side.whole, ...pathTo(topic)].flatMap((tile) => [" › ", link(spaced(tile.name), () => openTile(side, tile))]);
  byId("trail").replaceChildren(...trail.slice(1));
}
