// The view of one class.

const classLink = (owner, entity, className = "") => link(owner.labels[entity], () => openClass(owner, entity), className);

/** Returns what is known of an entity, as rows for `facts`. */
function describeEntity(owner, entity) {
  const leaving = linksWhere(owner, (source) => source === entity);
  const arriving = linksWhere(owner, (_, target) => target === entity);
  const parents = leaving.filter(({ relation }) => !relation);
  const children = arriving.filter(({ relation }) => !relation);
  const outwards = ({ relation, target }) => element("span", {}, note(`${relation} `), classLink(owner, target));
  const inwards = ({ relation, source }) => element("span", {}, classLink(owner, source), note(` (${relation})`));
  return {
    Parents: inline(parents, ({ target }) => classLink(owner, target)),
    Definition: owner.definitions?.[entity] || note("none"),
    Synonyms: owner.synonyms?.[entity]?.join("; "),
    "Links to": inline(leaving.filter(({ relation }) => relation), outwards),
    Children: inline(children, ({ source }) => classLink(owner, source)),
    "Linked from": inline(arriving.filter(({ relation }) => relation), inwards),
  };
}

function showClass(owner, entity) {
  const path = pathTo(tileOf(owner, entity));
  const tiles = (some) => inline(some, (tile) => tileLink(owner, tile));
  const { Definition, ...others } = describeEntity(owner, entity);
  byId("class").replaceChildren(
    element("h2", {}, owner.labels[entity]),
    element("p", { className: "note id" }, idOf(owner, entity)),
    facts([["Definition", Definition], ...Object.entries(others), ["Cluster", tiles(path.slice(-1))], ["Topics", tiles(path.slice(0, -1))]]),
  );
}
