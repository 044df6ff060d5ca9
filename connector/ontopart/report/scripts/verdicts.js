// A curator's verdicts, and the mappings as they stand after them.
// A verdict is "exact", "broad" or "narrow", or one of those after "not ". Its key is its two IRIs.

let review;
/** The verdicts given in this browser: by key, each with the one that the page came with, and whether it is saved. */
let changes = {};
let isStored = true;

const iriOf = (end, entity) => (entity === undefined ? review.noTerm : sides[end].iris?.[entity] ?? idOf(sides[end], entity));
const keyOf = (ends) => ends.map((entity, end) => iriOf(end, entity)).join(" ");
const verdictOn = (key) => (key in changes ? changes[key].verdict : review.said[key]) ?? undefined;
const judgedKeys = () => Object.keys({ ...review.said, ...changes }).filter(verdictOn);
const hasUnsaved = () => Object.values(changes).some(({ isSaved }) => !isSaved);
const endsOf = (key) => key.split(" ").map((iri, end) => review.numbers[end].get(iri));

function prepareVerdicts(given) {
  review = given;
  review.numbers = sides.map((owner, end) => new Map(owner.ids.map((_, entity) => [iriOf(end, entity), entity])));
  const asItem = ([source, target, confidence, evidence, predicate, band]) => ({ key: keyOf([source, target]), ends: [source, target], confidence, evidence, predicate, band });
  review.proposals = new Map(review.proposals.map(asItem).map((item) => [item.key, item]));
  review.candidates = review.candidates.map(asItem);
  readStoredVerdicts();
}

function readStoredVerdicts() {
  try {
    if (!isStored) return;
    const stored = Object.entries(JSON.parse(localStorage.getItem(review.storageKey)) ?? {});
    // A page that was made from a newer file of verdicts knows better than one that has been saved.
    changes = Object.fromEntries(stored.filter(([key, { before, isSaved }]) => !isSaved || [before, undefined].includes(review.said[key])));
  } catch {
    isStored = false;
  }
}

/** Gives each key its verdict, or none for undefined, and returns what would take that back. */
function setVerdicts(verdicts, isSaved = false) {
  readStoredVerdicts(); // Another tab may have given some.
  const earlier = verdicts.map(([key]) => [key, verdictOn(key)]);
  for (const [key, verdict] of verdicts) changes[key] = { verdict: verdict ?? null, before: review.said[key], isSaved };
  try {
    localStorage.setItem(review.storageKey, JSON.stringify(changes));
  } catch {
    isStored = false;
  }
  return earlier;
}

/** Returns the matcher's proposal for a key, or else an item that only a curator has thought of. */
function itemFor(key) {
  const predicate = verdictOn(key)?.replace("not ", "") ?? "exact";
  return review.proposals.get(key) ?? { key, ends: endsOf(key), predicate };
}

/** Returns every mapping that is accepted, or that is proposed and that no verdict rules out. */
function currentMappings() {
  return [...new Set([...review.proposals.keys(), ...judgedKeys()])].flatMap((key) => {
    const [item, verdict] = [itemFor(key), verdictOn(key)];
    if (item.ends.includes(undefined)) return [];
    if (verdict && !verdict.startsWith("not ")) return [{ ...item, predicate: verdict, band: "accepted" }];
    const hasNoMatch = verdictOn(keyOf([item.ends[0], undefined])) || verdictOn(keyOf([undefined, item.ends[1]]));
    const isRuledOut = verdict === `not ${item.predicate}` || (hasNoMatch && item.predicate === "exact");
    return item.band && item.band !== "accepted" && !isRuledOut ? [item] : [];
  });
}

function groundsOf({ confidence, evidence, predicate }) {
  const grounds = confidence === undefined ? "curated" : `${confidence.toFixed(2)}: ${evidence}`;
  return predicate === "exact" ? grounds : `${predicate}er target, ${grounds}`;
}
