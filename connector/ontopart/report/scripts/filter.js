// The filter on the page of changes, which has no other script. The address holds its text.
"use strict";
{
  const box = document.querySelector("input");
  const textOf = (part) => part.textContent.toLowerCase().replaceAll("_", " ");

  const filter = () => {
    const words = box.value.toLowerCase().split(/[\s_]+/).filter(Boolean);
    let total = 0;
    for (const section of document.querySelectorAll("section")) {
      for (const list of section.querySelectorAll("details")) {
        const headings = `${textOf(section.querySelector("h2"))} ${textOf(list.querySelector("summary").firstChild)}`;
        const rows = [...list.querySelector("tbody").rows];
        for (const row of rows) row.hidden = !words.every((word) => `${headings} ${textOf(row)}`.includes(word));
        const found = rows.filter(({ hidden }) => !hidden).length;
        [list.hidden, list.open] = [!found, list.open || words.length > 0];
        total += found;
      }
      section.hidden = !section.querySelector("details:not([hidden])");
    }
    document.querySelector("nav").hidden = words.length > 0;
    document.getElementById("shown").textContent = words.length ? `${total.toLocaleString("en")} found` : "";
  };

  box.value = new URLSearchParams(location.hash.slice(1)).get("filter") ?? "";
  box.oninput = () => {
    history.replaceState(null, "", `#${new URLSearchParams({ filter: box.value })}`);
    filter();
  };
  filter();
}
