// The view of one cluster.

const KINDS = {
  topic: "It holds whole topics, or subtopics of one that is too large.",
  siblings: "Its classes are joined through a parent that is too large to share their module.",
  gathered: "It gathers small parts that no edge joins.",
};

function mappingsIn(side, cluster) {
  const end = sides.indexOf(side);
  const other = sides[1 - end];
  const found = currentMappings().filter(({ ends }) => side.clusterOf[ends[end]] === cluster);
  const cells = (item) => [side.labels[item.ends[end]], classLink(other, item.ends[1 - end]), note(groundsOf(item))];
  return titledTable("mappings", "Mappings", ["Class", `In ${other.title}`, "Confidence and evidence"], found, cells) || element("h3", {}, "Mappings (0)");
}

function membersOf(side, cluster) {
  const attractor = side.attractors[cluster];
  const rank = (member) => (member === view.entity ? -2 : member === attractor ? -1 : 1 / (1 + (side.degrees?.[member] ?? 0)));
  const cells = (member) => [
    classLink(side, member, member === view.entity ? "found" : member === attractor ? "attractor" : ""),
    element("span", { className: "note", title: idOf(side, member) }, localName(idOf(side, member))),
    side.degrees?.[member] ?? "",
  ];
  return titledTable("members", "Classes", ["Label", "Id", "Edges"], side.members[cluster].toSorted((a, b) => rank(a) - rank(b)), cells);
}

function showCluster(side, tile) {
  const { cluster, name, size } = tile;
  const neighbours = tiesBetween(side, (one, other) => one === tile && [one, other]);
  const cells = ([, other, weight]) => [tileLink(side, other), note(other.parent.name), tieLink(side, tile, other, weight)];
  const attractor = side.members && Object.assign(classLink(side, side.attractors[cluster], "attractor"), { id: "attractor" });
  byId("cluster").replaceChildren(
    element("h2", {}, name),
    element("p", { className: "note" }, `Cluster ${side.clusterIds[cluster]} of ${side.title}: ${classes(size)}. ${KINDS[side.kinds?.[cluster]] ?? ""}`),
    attractor ? element("p", {}, "Its attractor, the class that it gathers around: ", attractor) : "",
    review ? mappingsIn(side, cluster) : "",
    side.members ? membersOf(side, cluster) : "",
    titledTable("neighbours", "Neighbouring clusters", ["Cluster", "In the topic", "Edges"], neighbours, cells),
  );
}
