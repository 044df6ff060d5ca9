// What the page shows. The address holds all of it, so Back, reload and a shared link work.

/**
 * @typedef {object} View
 * @property {any} side The ontology in view.
 * @property {any} tile The topic or cluster in view.
 * @property {number} [entity] The class in view.
 * @property {any[]} [tie] Two tiles whose links are in view.
 * @property {{side: any, tile: any}} scope Whose mappings the review goes through.
 * @property {string} list Which of those.
 * @property {string} [at] The key of the one under review, or END.
 */

/** @type {View} */
let view;

/** @returns {View} */
function viewAt(address) {
  const words = new URLSearchParams(address.slice(1));
  const side = sides[words.get("side")] ?? sides[0];
  const entity = entityWithId(side, words.get("class"));
  const tie = words.get("tie")?.split("-").map((key) => tileWithKey(side, key));
  const [scopeNumber, scopeKey] = (words.get("in") ?? "").split("-");
  const scopeSide = sides[scopeNumber] ?? sides[0];
  return {
    side,
    entity,
    tile: (entity === undefined ? tileWithKey(side, words.get("tile")) : tileOf(side, entity)) ?? side.whole,
    tie: tie?.length === 2 && tie.every(Boolean) ? tie : undefined,
    scope: { side: scopeSide, tile: tileWithKey(scopeSide, scopeKey) ?? scopeSide.whole },
    list: Object.hasOwn(LISTS, words.get("list")) ? words.get("list") : "check",
    at: words.get("at") ?? undefined,
  };
}

/** @param {View} view */
function addressOf({ side, tile, entity, tie, scope, list, at }) {
  const words = {
    side: sides.indexOf(side),
    ...(entity === undefined ? { tile: tile.key } : { class: idOf(side, entity) }),
    tie: tie?.map(({ key }) => key).join("-"),
    ...(review && { in: scope.tile.parent && `${sides.indexOf(scope.side)}-${scope.tile.key}`, list: list !== "check" && list, at }),
  };
  return `#${new URLSearchParams(Object.entries(words).filter(([, value]) => value))}`;
}

/** Changes the view. A step within the review leaves no entry in the browser's history. */
function go(changes, { isStep = false } = {}) {
  view = { ...view, ...changes };
  history[isStep ? "replaceState" : "pushState"](null, "", addressOf(view));
  render();
}

function openTile(side, tile) {
  // A topic of one cluster has nothing of its own to show.
  const shown = tile.parent && tile.children?.length === 1 && !tile.children[0].children ? tile.children[0] : tile;
  go({ side, tile: shown, entity: undefined, tie: undefined, scope: { side, tile: shown }, at: undefined });
  reveal(shown.children || side.terms ? "topic" : "cluster");
}

function openClass(side, entity) {
  go({ side, entity, tile: tileOf(side, entity) ?? side.whole, tie: undefined });
  reveal("class");
}

function openTie(one, other) {
  go({ tie: [one, other] });
  reveal("tie");
}

/** Brings a panel into view, and the keyboard to it. In a review, the mapping above it stays in view. */
function reveal(id) {
  byId(id).focus({ preventScroll: true });
  const panel = byId(review && id !== "tie" ? "review" : id);
  const { top } = panel.getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) panel.scrollIntoView();
}
