// An ontology as the page holds it. A tile is the whole of it, a topic or a cluster.
// An entity is a number: the classes come first, and in a review the properties follow.

function prepare(owner, details) {
  Object.assign(owner, details);
  owner.whole = { key: "", name: owner.title, size: owner.scores.classes, children: [], depth: 0 };
  const place = (tile, parent) => {
    parent.children.push(Object.assign(tile, { parent, depth: parent.depth + 1 }));
    return tile;
  };
  const topics = [];
  for (const [parent, name, size, below, head] of owner.topics) {
    const counts = countsOf(owner.items?.topics, topics.length);
    topics.push(place({ key: `t${topics.length}`, name, size, below, head, counts, children: [] }, topics[parent] ?? owner.whole));
  }
  owner.tiles = owner.names.map((name, cluster) => {
    const tile = { key: `c${owner.clusterIds?.[cluster] ?? cluster}`, name, cluster, size: owner.sizes[cluster], counts: countsOf(owner.items?.clusters, cluster) };
    return place(tile, topics[owner.topicOf[cluster]]);
  });
  for (const tile of [owner.whole, ...topics]) {
    tile.children = tile.children.filter(({ size }) => size).sort((a, b) => (owner.terms ? 0 : weightOf(b) - weightOf(a)));
  }
  owner.topics = topics;
  owner.whole.children.forEach((tile, number) => (tile.colour = palette[number % palette.length]));
  owner.members = owner.clusterOf ? owner.names.map(() => []) : null;
  owner.clusterOf?.forEach((cluster, member) => owner.members[cluster].push(member));
}

/** Returns the tiles from the top level down to this one. */
const pathTo = (tile) => (tile?.parent ? [...pathTo(tile.parent), tile] : []);
const countsOf = (columns, place) => columns && Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, values[place]]));
const weightOf = (tile) => tile.counts?.items ?? tile.size;
const idOf = (owner, entity) => owner.prefix + owner.ids[entity];
const tileOf = (owner, entity) => owner.tiles[owner.clusterOf[entity]];
const isWithin = (tile, outer) => tile === outer || (!!tile?.parent && isWithin(tile.parent, outer));

function entityWithId(owner, id) {
  owner.numbers ??= new Map(owner.ids?.map((_, entity) => [idOf(owner, entity), entity]));
  return owner.numbers.get(id);
}

function tileWithKey(owner, key) {
  return (key?.startsWith("c") ? owner.tiles : owner.topics).find((tile) => tile.key === key);
}

/** Returns the links that pass a test of their two ends. The relation of a parent is "". */
function linksWhere(owner, isWanted) {
  const [sources, targets, relations] = owner.links ?? [[]];
  const found = [];
  sources.forEach((source, at) => {
    if (isWanted(source, targets[at])) found.push({ source, target: targets[at], relation: owner.relations[relations[at]] });
  });
  return found;
}
