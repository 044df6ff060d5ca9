// The view in which a curator judges mappings, one at a time.

const END = "end";
const LONGEST_TEXT = 200;
const LISTS = { check: "To check", all: "All mappings", unmapped: "Unmapped classes", judged: "With a verdict" };
const WORDS = { exact: "accepted", broad: "target is broader", narrow: "target is narrower", "not exact": "rejected", "not broad": "not broader", "not narrow": "not narrower" };
/** The verdicts given since the page was opened, each with how to take it back and where it was given. */
const steps = [];
/** The item in view, and the queue that it may be in. */
let shown;
let queue = [];
let message = "";

const unmappedItem = (source) => itemFor(keyOf([source, undefined]));
const wordFor = (key) => (key.includes(review.noTerm) && verdictOn(key) ? "no match" : WORDS[verdictOn(key)]);

function itemsOf(list) {
  if (list === "judged") return judgedKeys().map(itemFor);
  if (list === "unmapped") {
    const mapped = new Set(currentMappings().filter(({ predicate }) => predicate === "exact").map(({ ends }) => ends[0]));
    return [...sides[0].clusterOf.keys()].filter((source) => !mapped.has(source)).map(unmappedItem);
  }
  const proposals = [...review.proposals.values()].filter(({ band }) => list === "all" || band === "check");
  return proposals.sort((a, b) => a.confidence - b.confidence);
}

/** Returns the item of the class in view: its mapping, else a pair that was judged, else that it has none. */
function itemOfClass() {
  const end = sides.indexOf(view.side);
  const found = [...currentMappings(), ...judgedKeys().map(itemFor)].find(({ ends }) => ends[end] === view.entity);
  return itemFor(found?.key ?? keyOf(end ? [undefined, view.entity] : [view.entity, undefined]));
}

function showReview() {
  const { side, tile } = view.scope;
  queue = itemsOf(view.list).filter(({ ends }) => !tile.parent || isWithin(tileOf(side, ends[sides.indexOf(side)]), tile));
  const open = queue.filter(({ key }) => !verdictOn(key));
  const asked = view.at === END ? undefined : queue.find(({ key }) => key === view.at) ?? open[0] ?? (view.list === "judged" ? queue[0] : undefined);
  shown = view.entity === undefined ? asked : itemOfClass();
  const [place, name] = [queue.indexOf(asked) + 1, spaced(tile.name)];
  const progress = `${place ? `${count(place)} of ${count(queue.length)}` : "That was the last"} in ${name}. ${count(open.length)} still without a verdict.`;
  const back = link("Back to the queue", () => go({ entity: undefined, side, tile }));
  byId("review-scope").replaceChildren(view.entity !== undefined ? back : queue.length ? progress : `Nothing to check in ${name}.`);
  byId("review-list").value = view.list;
  byId("review-pair").replaceChildren(...(shown ? shown.ends.map(describeEnd) : []));
  byId("review-grounds").replaceChildren(...(shown ? describeGrounds(shown) : []));
  const source = shown?.ends[0];
  byId("review-others").hidden = source === undefined;
  const others = review.candidates.filter(({ ends, key }) => ends[0] === source && key !== shown.key);
  byId("review-candidates").replaceChildren(...others.map((item) => offer(item.ends[1], groundsOf(item))));
  const unsaved = hasUnsaved() ? `, not saved to a file${isStored ? "" : ". This browser cannot keep them, so save before you leave"}` : "";
  byId("review-count").textContent = `${counted(judgedKeys().length, "verdict")}${unsaved}. Give the saved file to the next match as --curated.`;
  byId("review-last").replaceChildren(message, " ", steps.length ? link("Undo", undo) : "");
}

function describeGrounds(item) {
  const word = wordFor(item.key);
  const className = !word ? "" : verdictOn(item.key).startsWith("not ") ? "rejected" : "accepted";
  return [element("b", { id: "verdict", className }, word ?? item.band ?? "no mapping"), item.band ? ` ${groundsOf(item)}` : ""];
}

function describeEnd(entity, end) {
  const owner = sides[end];
  if (entity === undefined) return element("p", { className: "note" }, `Nothing in ${owner.title}.`);
  const { Children: _children, "Linked from": _arriving, ...about } = describeEntity(owner, entity);
  const id = idOf(owner, entity);
  // A long text would push the other targets out of sight. The class's own view has all of it.
  const shortened = (text) => (typeof text === "string" && text.length > LONGEST_TEXT ? element("span", {}, `${text.slice(0, LONGEST_TEXT)}… `, link("more", () => openClass(owner, entity))) : text);
  const rows = [["Topic", pathTo(tileOf(owner, entity))[0]?.name], ...Object.entries(about)].map(([term, text]) => [term, shortened(text)]);
  return element("div", {}, element("p", { className: "note", title: id }, `${owner.title} · ${localName(id)}`), element("h3", {}, owner.labels[entity]), facts(rows));
}

/** Returns a row with another target for the source in view. */
function offer(target, grounds) {
  const ends = [shown.ends[0], target];
  const choose = ([name, predicate]) => link(name, once(() => judgeOther(ends, predicate)), "choice");
  const choices = [["Same", "exact"], ["Broader", "broad"], ["Narrower", "narrow"]].map(choose);
  return element("li", {}, element("b", {}, sides[1].labels[target]), note(` ${wordFor(keyOf(ends)) ?? grounds} `), element("span", {}, ...choices));
}

/** A double click would also judge the next item, which nobody has read. */
const once = (action) => (event) => event.detail < 2 && action();

function move(step) {
  const place = view.entity === undefined && !shown ? queue.length : queue.findIndex(({ key }) => key === (view.entity === undefined ? shown.key : view.at));
  go({ entity: undefined, at: queue[Math.max(0, place + step)]?.key ?? END }, { isStep: true });
}

/** Gives verdicts on the item in view. The first is the one that is reported. */
function record(verdicts, { stays = false } = {}) {
  const [key] = verdicts[0];
  const later = queue.slice(queue.findIndex((item) => item.key === shown.key) + 1);
  const isDetour = view.entity !== undefined;
  steps.push({ view: isDetour ? view : { ...view, at: shown.key }, earlier: setVerdicts(verdicts) });
  const names = endsOf(key).map((entity, end) => sides[end].labels[entity]).filter(Boolean);
  message = `${names.join(" and ")}: ${wordFor(key) ?? "no verdict"}.`;
  const next = later.find((item) => view.list === "judged" || !verdictOn(item.key));
  go(isDetour ? {} : { at: stays ? shown.key : next?.key ?? END }, { isStep: true });
}

/** Returns what accepting a pair takes back: that either end has no match. */
function withoutNoMatch([source, target], verdict) {
  const keys = verdict === "exact" ? [keyOf([source, undefined]), keyOf([undefined, target])] : [];
  return keys.filter(verdictOn).map((key) => [key, undefined]);
}

function judge(verdict) {
  if (!shown.ends.includes(undefined)) record([[shown.key, verdict], ...withoutNoMatch(shown.ends, verdict)]);
}

function judgeOther(ends, predicate) {
  // Another equivalent takes the place of the one in view.
  const isReplaced = predicate === "exact" && !shown.ends.includes(undefined) && shown.predicate === "exact" && keyOf(ends) !== shown.key;
  record([[keyOf(ends), predicate], ...withoutNoMatch(ends, predicate), ...(isReplaced ? [[shown.key, "not exact"]] : [])]);
}

function sayNoMatch() {
  const [source, target] = shown.ends;
  const end = source === undefined ? 1 : 0;
  const denied = currentMappings().filter(({ ends, predicate }) => predicate === "exact" && ends[end] === shown.ends[end]);
  record([keyOf(end ? [undefined, target] : [source, undefined]), ...denied.map(({ key }) => key)].map((key) => [key, "not exact"]));
}

function undo() {
  const step = steps.pop();
  if (!step) return;
  setVerdicts(step.earlier);
  message = "Undone.";
  go(step.view, { isStep: true });
}

async function loadVerdicts({ target: chooser }) {
  const { verdicts, unread } = readVerdicts(await chooser.files[0].text());
  const fresh = verdicts.filter(([key]) => !verdictOn(key));
  const differing = verdicts.filter(([key, verdict]) => verdictOn(key) && verdictOn(key) !== verdict).length;
  steps.push({ view, earlier: setVerdicts(fresh, true) });
  message = `Loaded ${counted(fresh.length, "new verdict")}.`;
  if (differing) message += ` The page keeps its own where the file differs: ${count(differing)}.`;
  if (unread) message += ` Rows that are left out, since they are not as this page saves them for these ontologies: ${count(unread)}.`;
  chooser.value = "";
  render();
}

/** Wraps an action so that it only ever judges what can be seen. Otherwise it shows that first. */
const ifInView = (action) => () => {
  if (!shown) return;
  const { top, bottom } = byId("review-pair").querySelector("h3")?.getBoundingClientRect() ?? byId("review-pair").getBoundingClientRect();
  if (top >= 0 && bottom <= innerHeight) action();
  else byId("review-grounds").scrollIntoView();
};

function startReview() {
  /** @type {[key: string, name: string, action: () => void, arrow?: string][]} */
  const actions = [
    ["a", "Accept", ifInView(() => judge(shown.predicate))],
    ["r", "Reject", ifInView(() => judge(`not ${shown.predicate}`))],
    ["b", "Broader", ifInView(() => judge("broad"))],
    ["n", "Narrower", ifInView(() => judge("narrow"))],
    ["x", "No match", ifInView(sayNoMatch)],
    ["w", "Withdraw", ifInView(() => verdictOn(shown.key) && record([[shown.key, undefined]], { stays: true }))],
    ["u", "Undo", undo],
    ["k", "Back", () => move(-1), "ArrowLeft"],
    ["j", "Skip", () => move(1), "ArrowRight"],
    ["s", "Save verdicts", () => [saveVerdicts(), render()]],
  ];
  byId("review").hidden = false;
  byId("review-actions").append(...actions.map(([key, name, action, arrow]) => element("button", { onclick: arrow ? action : once(action) }, element("kbd", {}, key.toUpperCase()), ` ${name}`)));
  byId("review-list").append(...Object.entries(LISTS).map(([value, name]) => element("option", { value }, name)));
  byId("review-list").onchange = ({ target }) => go({ list: target.value, at: undefined, entity: undefined });
  byId("review-load").onchange = loadVerdicts;
  attachSearch(byId("review-search"), byId("review-hits"), [sides[1]], (_, target) => {
    byId("review-candidates").prepend(offer(target, "found by search"));
    byId("review-candidates").querySelector("button").focus();
  });
  addEventListener("keydown", (event) => {
    const target = /** @type {Element} */ (event.target);
    if (target.matches("input[type=search]") || event.ctrlKey || event.metaKey || event.altKey) return;
    const [, , action, arrow] = actions.find(([key, , , other]) => event.key.toLowerCase() === key || event.key === other) ?? [];
    // Any other letter begins a word, whose later letters must not be taken for verdicts.
    if (!action) return /^\p{L}$/u.test(event.key) && byId("search").focus();
    event.preventDefault();
    // A key that is held down must not judge what nobody has read.
    if (arrow || !event.repeat) action();
  });
  addEventListener("storage", () => [readStoredVerdicts(), render()]);
  addEventListener("beforeunload", (event) => !isStored && hasUnsaved() && event.preventDefault());
}
