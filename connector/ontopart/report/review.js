// Accepting and rejecting mappings by keyboard, and saving those verdicts as SSSOM.

let scope, queue, position, hasUnsaved;
const judged = [];

// Takes up the mappings of a topic or cluster, least sure first.
function reviewWithin(tile) {
  const sideNumber = sides.indexOf(side);
  const isWanted = ({ band, paths }) => (band === "check" || byId("review-all").checked) && (!tile.parent || paths[sideNumber].includes(tile));
  scope = tile;
  queue = mappings.filter(isWanted).sort((a, b) => a.confidence - b.confidence);
  moveTo(queue.findIndex(({ verdict }) => !verdict));
}

function moveTo(place) {
  position = Math.max(0, Math.min(place, queue.length - 1));
  const mapping = queue[position];
  const left = queue.filter(({ verdict }) => !verdict).length;
  const given = mappings.filter(({ verdict }) => verdict).length;
  byId("review-scope").textContent = queue.length ? `${count(position + 1)} of ${count(queue.length)} in ${spaced(scope.name)}, least sure first. ${count(left)} still without a verdict.` : `Nothing to check in ${spaced(scope.name)}.`;
  byId("review-count").textContent = `${count(given)} ${given === 1 ? "verdict" : "verdicts"}${hasUnsaved ? ", not saved" : ""}. Give the saved file to the next match as --curated.`;
  byId("review-pair").replaceChildren(...(mapping ? [0, 1].map((sideNumber) => described(mapping, sideNumber)) : []));
  byId("review-grounds").replaceChildren(...(mapping ? [element("b", { id: "verdict", className: mapping.verdict ?? "" }, mapping.verdict ?? mapping.band), ` ${mapping.confidence.toFixed(2)}: ${mapping.evidence}`] : []));
}

function described({ ids, labels, paths, about }, sideNumber) {
  const rows = [["Topic", paths[sideNumber][0]?.name], ...Object.entries(about[sideNumber])].filter(([heading, text]) => text || heading === "Definition");
  const entries = rows.flatMap(([heading, text]) => [element("dt", {}, heading), element("dd", {}, text || note("none"))]);
  return element("div", {}, element("p", { className: "note", title: ids[sideNumber] }, `${sides[sideNumber].title} · ${localName(ids[sideNumber])}`), element("h3", {}, labels[sideNumber]), element("dl", {}, ...entries));
}

function judge(verdict) {
  const mapping = queue[position];
  if (!mapping) return;
  judged.push([mapping, mapping.verdict]);
  [mapping.verdict, hasUnsaved] = [verdict, true];
  moveTo(position + 1);
}

function undo() {
  if (!judged.length) return;
  const [mapping, before] = judged.pop();
  [mapping.verdict, hasUnsaved] = [before, true];
  if (!queue.includes(mapping)) queue.splice(position, 0, mapping);
  moveTo(queue.indexOf(mapping));
}

function saveVerdicts() {
  const lines = mappings.filter(({ verdict }) => verdict).map(({ line, verdict }) => `${line}${verdict === "rejected" ? "Not" : ""}\n`);
  const href = URL.createObjectURL(new Blob([review.saved, ...lines], { type: "text/tab-separated-values" }));
  element("a", { href, download: "verdicts.sssom.tsv" }).click();
  hasUnsaved = false;
  moveTo(position);
}

function startReview() {
  const actions = [
    ["a", "Accept", () => judge("accepted")],
    ["r", "Reject", () => judge("rejected")],
    ["u", "Undo", undo],
    ["k", "Back", () => moveTo(position - 1), "ArrowLeft"],
    ["j", "Skip", () => moveTo(position + 1), "ArrowRight"],
    ["s", "Save verdicts", saveVerdicts],
  ];
  for (const mapping of mappings) if (mapping.band === "accepted") mapping.verdict = "accepted";
  byId("review").hidden = false;
  byId("review-actions").append(...actions.map(([key, name, onclick]) => element("button", { onclick }, element("kbd", {}, key.toUpperCase()), ` ${name}`)));
  byId("review-all").onchange = () => reviewWithin(scope);
  addEventListener("keydown", (event) => {
    if (event.target === byId("search") || event.ctrlKey || event.metaKey || event.altKey) return;
    const action = actions.find(([key, , , other]) => event.key.toLowerCase() === key || event.key === other);
    // A key that is held down must not judge what nobody has read.
    if (action && (action[3] || !event.repeat)) action[2]();
  });
  addEventListener("beforeunload", (event) => hasUnsaved && event.preventDefault());
}
