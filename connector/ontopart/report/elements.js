"use strict";
const { sides, mappings, review, palette } = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const count = (number) => number.toLocaleString("en", { maximumFractionDigits: 2 });
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const classes = (number) => `${count(number)} ${number === 1 ? "class" : "classes"}`;
const spaced = (text) => text.replaceAll("_", " ");
const ROWS = 200;

// Labels reach the page only as text, never as markup.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const note = (text) => element("span", { className: "note" }, text);
const link = (text, onclick) => element("button", { onclick }, text);

// A table that makes its rows only as they are asked for.
function table(header, items, cells) {
  const body = element("tbody");
  const more = link("", () => grow());
  function grow() {
    for (const item of items.slice(body.rows.length, body.rows.length + ROWS)) {
      body.append(element("tr", {}, ...cells(item).map((cell) => (typeof cell === "number" ? element("td", { className: "number" }, count(cell)) : element("td", {}, cell)))));
    }
    more.textContent = `Show more of the other ${count(items.length - body.rows.length)}`;
    more.hidden = body.rows.length === items.length;
  }
  grow();
  const heading = (text, column) => element("th", { className: body.rows[0]?.cells[column].className ?? "" }, text);
  const head = element("thead", {}, element("tr", {}, ...header.map(heading)));
  return element("div", { className: "rows" }, element("table", {}, head, body), more);
}
