// The page's data, and the small parts that every view is made of.
"use strict";

/** @type {(id: string) => any} */
const byId = (id) => document.getElementById(id);
const { sides, palette } = JSON.parse(byId("data").textContent);
const count = (number) => number.toLocaleString("en", { maximumFractionDigits: 2 });
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const counted = (number, one, several = `${one}s`) => `${count(number)} ${number === 1 ? one : several}`;
const classes = (number) => counted(number, "class", "classes");
const spaced = (text) => text.replaceAll("_", " ");
const localName = (id) => id.replace(/^.*[#/](?=.)/, "");
const ROWS = 200;

/** Reads the texts, the links and the review, which are compressed since they are most of the file. */
async function readDetails() {
  const letters = atob(byId("details").textContent);
  const bytes = new Uint8Array(letters.length).map((_, at) => letters.charCodeAt(at));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

/**
 * Makes an element. Labels reach the page only as text, never as markup, and may break after an underscore.
 * @returns {any}
 */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  for (const child of children) {
    const parts = typeof child === "string" ? child.split(/(?<=_)/) : [child];
    made.append(...parts.flatMap((part) => [document.createElement("wbr"), part]).slice(1));
  }
  return made;
}

const note = (text) => element("span", { className: "note" }, text);
const link = (text, onclick, className = "") => element("button", { onclick, className }, text);

/** Fills a container only as its items are asked for, and returns the button that asks for more. */
function paged(container, items, draw, step) {
  const more = link("", () => grow());
  function grow() {
    container.append(...items.slice(container.children.length, container.children.length + step).map(draw));
    more.hidden = container.children.length === items.length;
    more.textContent = more.hidden ? "" : `Show more of the other ${count(items.length - container.children.length)}`;
  }
  grow();
  return more;
}

function table(header, items, cells) {
  const body = element("tbody");
  const cell = (content) => (typeof content === "number" ? element("td", { className: "number" }, count(content)) : element("td", {}, content));
  const more = paged(body, items, (item) => element("tr", {}, ...cells(item).map(cell)), ROWS);
  const heading = (text, column) => element("th", { className: body.rows[0]?.cells[column].className ?? "" }, text);
  const head = element("thead", {}, element("tr", {}, ...header.map(heading)));
  return element("div", { className: "rows", tabIndex: 0 }, element("table", {}, head, body), more);
}

/** Returns a headed table, or nothing if it would be empty. */
function titledTable(id, title, header, items, cells) {
  if (!items.length) return "";
  return element("div", {}, element("h3", {}, `${title} (${count(items.length)})`), element("div", { id }, table(header, items, cells)));
}

/** Returns a list of those terms and descriptions that are not empty. */
function facts(rows) {
  return element("dl", {}, ...rows.filter(([, content]) => content).flatMap(([term, content]) => [element("dt", {}, term), element("dd", {}, content)]));
}

function inline(items, draw) {
  const list = element("ul", { className: "inline" });
  return items.length ? element("div", {}, list, paged(list, items, (item) => element("li", {}, draw(item)), 50)) : "";
}
