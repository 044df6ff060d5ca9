// Finding classes by id, label or synonym, by the rules of ontopart.search.

const fold = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/[\s_]+/g, " ").trim();
const wordsOf = (folded) => folded.split(/[^\p{L}\p{N}]+/u).filter(Boolean);
const foldId = (id) => fold(localName(id).replace(":", "_"));

/** Returns each class that fits a text, with its score and any synonym that it was found by. */
function find(owner, text) {
  const [wanted, wantedId] = [fold(text), foldId(text.trim())];
  const words = wordsOf(wanted);
  const beginsWords = (name) => words.length && words.every((word) => name.includes(word)) && words.every((word) => wordsOf(name).some((own) => own.startsWith(word)));
  const scoreOf = (name) => (name.includes(wanted) || beginsWords(name) ? Math.min(1, wanted.length / name.length) / 2 : 0);
  const isId = (id) => id === wantedId || (/^\d{4,}$/.test(wantedId) && id.endsWith(` ${wantedId}`));
  // Without the classes, their attractors are there as the clusters' names.
  owner.folded ??= (owner.labels ?? owner.names).map((label, entity) => ({
    label: fold(label),
    synonyms: (owner.synonyms?.[entity] ?? []).map(fold),
    ids: [owner.ids?.[entity] ?? "", ...(owner.otherIds?.[entity] ?? [])].map(foldId),
  }));
  return owner.folded.flatMap(({ label, synonyms, ids }, entity) => {
    if (ids.some(isId)) return [{ owner, entity, score: 1 }];
    if (scoreOf(label)) return [{ owner, entity, score: 0.5 + scoreOf(label) }];
    const scores = synonyms.map(scoreOf);
    const score = Math.max(0, ...scores);
    return score ? [{ owner, entity, score, synonym: owner.synonyms[entity][scores.indexOf(score)] }] : [];
  });
}

/** Makes a box search some ontologies, list its hits, and hand on the one that is chosen. */
function attachSearch(box, results, owners, choose) {
  function draw({ owner, entity, synonym }) {
    const tile = owner.clusterOf ? tileOf(owner, entity) : owner.tiles[entity];
    const path = [...(owners.length > 1 ? [owner.whole] : []), ...pathTo(tile)].map(({ name }) => spaced(name)).join(" › ");
    const button = link((owner.labels ?? owner.names)[entity], () => {
      results.hidden = true;
      choose(owner, entity);
    });
    return element("li", {}, button, synonym ? note(` as “${synonym}”`) : "", element("span", { className: "note path" }, path));
  }
  box.oninput = box.onfocus = () => {
    results.hidden = !fold(box.value);
    const hits = results.hidden ? [] : owners.flatMap((owner) => find(owner, box.value)).sort((a, b) => b.score - a.score);
    const list = element("ul");
    const total = owners[0].members ? classes(hits.length) : count(hits.length);
    const where = owners[0].members || owners[0].terms ? "" : " among the clusters' names";
    results.replaceChildren(list, element("p", {}, note(`${total} found${where}. `), paged(list, hits, draw, 30)));
  };
  const around = box.parentNode;
  around.onkeydown = (event) => {
    const stops = [box, ...results.querySelectorAll("button:not([hidden])")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) stops[stops.indexOf(event.target) + step]?.focus();
    else if (event.key === "Enter" && event.target === box && !results.hidden) stops[1]?.click();
    else if (event.key === "Escape") event.target.blur();
    else return;
    event.preventDefault();
  };
  around.addEventListener("focusout", ({ relatedTarget }) => around.contains(relatedTarget) || (results.hidden = true));
  // Safari gives a button no focus, so the list would close before the click.
  results.onmousedown = (event) => event.preventDefault();
}
