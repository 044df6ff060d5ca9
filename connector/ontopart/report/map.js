// The topics as a treemap. A tile is the whole ontology, a topic or a cluster.

function prepare(owner) {
  owner.whole = { name: owner.title, size: owner.scores.classes, children: [], depth: 0 };
  const place = (tile, parent) => {
    parent.children.push(Object.assign(tile, { parent, depth: parent.depth + 1 }));
    return tile;
  };
  const topics = [];
  for (const [parent, name, size, below] of owner.topics) topics.push(place({ name, size, below, children: [] }, topics[parent] ?? owner.whole));
  owner.tiles = owner.names.map((name, cluster) => place({ name, cluster, size: owner.sizes[cluster] }, topics[owner.topicOf[cluster]]));
  for (const tile of [owner.whole, ...topics]) tile.children = tile.children.filter(({ size }) => size).sort((a, b) => b.size - a.size);
  owner.topics = topics;
  owner.whole.children.forEach((tile, number) => (tile.colour = palette[number % palette.length]));
  owner.members = owner.clusterOf ? owner.names.map(() => []) : null;
  owner.clusterOf?.forEach((cluster, member) => owner.members[cluster].push(member));
}

// From the top level down to the tile itself.
const pathTo = (tile) => (tile.parent ? [...pathTo(tile.parent), tile] : []);
const colourOf = (tile) => pathTo(tile)[0].colour;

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
  return laidOut(topic.children, areaWidth, areaHeight).map(([x, y, width, height], place) => {
    const tile = topic.children[place];
    // A tile shows what is in it if there is room to read that.
    const isFrame = !isInner && tile.children?.length > 1 && width > 170 && height > 130;
    const isSmall = isInner || width < 110 || height < 56;
    const lines = isFrame ? 2 : Math.floor((height - 6) / (isSmall ? 13 : 16));
    const name = element("span", { hidden: width < (isInner ? 66 : 44) || lines < 1 }, spaced(tile.name));
    name.style.webkitLineClamp = lines;
    const drawn = element("button", {
      className: `tile ${isInner ? "inner" : isFrame ? "frame" : ""} ${isSmall ? "small" : ""}`,
      title: `${tile.name}\n${tile.children ? "Topic" : "Cluster"} of ${classes(tile.size)}`,
      onclick: () => openTile(side, tile),
    }, name);
    const box = element("div", {}, drawn);
    box.style.cssText = `left:${x}px;top:${y}px;width:${width}px;height:${height}px;--colour:${colourOf(tile)}`;
    if (isFrame) box.append(element("div", { className: "inside" }, ...drawnTiles(tile, width - 8, height - HEADING - 4, true)));
    return box;
  });
}

function drawMap(topic) {
  const map = byId("map");
  map.replaceChildren(...drawnTiles(topic, map.clientWidth, map.clientHeight, false));
  const unit = topic.children[0].children ? "topic" : "cluster";
  const lacking = side.members ? "" : " This ontology is too large to list its classes here, so the page ends at the clusters.";
  byId("hint").textContent = `Each tile is a ${unit}, sized by its classes. Click to look inside.${lacking}`;
  const trail = [side.whole, ...pathTo(topic)].flatMap((tile) => [" › ", link(spaced(tile.name), () => openTile(side, tile))]);
  byId("trail").replaceChildren(...trail.slice(1));
}
