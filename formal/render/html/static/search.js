// The search box. A page on file:// may not fetch, so the index is a script that sets BOOK_INDEX
// to rows of [name, kind, address, description, further words]. Text is only ever set as text.
"use strict";
(() => {
  const MOST_SHOWN = 40;
  const form = document.getElementById("search-form");
  const box = form.querySelector("input");
  const results = document.getElementById("search-results");
  const folded = (text) => text.toLowerCase().replace(/[-_]/g, " ");
  const rows = BOOK_INDEX.map(([name, kind, address, description, more]) => ({
    name, kind, address, description, title: folded(name), all: folded([name, description, more].join(" ")),
  }));

  function found(query) {
    const words = folded(query).split(/\s+/).filter(Boolean);
    const rank = (row) =>
      (row.name === query ? 0 : row.title === words.join(" ") ? 1 : words.every((word) => row.title.includes(word)) ? 2 : 4) +
      (row.kind === "lemma" ? 0.5 : 0);
    return rows.filter((row) => words.every((word) => row.all.includes(word))).sort((a, b) => rank(a) - rank(b));
  }

  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

  function link(row) {
    const made = element("a", { href: row.address });
    made.append(
      element("span", { className: "badge", textContent: row.kind }),
      element("b", { textContent: row.name }),
      element("small", { textContent: row.description }),
    );
    return made;
  }

  function show() {
    const query = box.value.trim();
    results.hidden = !query;
    if (!query) return;
    const hits = found(query);
    const count = hits.length > MOST_SHOWN ? `The first ${MOST_SHOWN} of ${hits.length}` : `${hits.length || "Nothing"} found`;
    const status = element("p", { textContent: `${count} for “${query}”`, role: "status" });
    results.replaceChildren(status, ...hits.slice(0, MOST_SHOWN).map(link));
  }

  box.addEventListener("input", show);
  box.addEventListener("focus", show);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (box.value.trim()) results.querySelector("a")?.click();
  });
  form.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") results.hidden = true;
    if (!step) return;
    event.preventDefault();
    const stops = [box, ...results.querySelectorAll("a")];
    stops[stops.indexOf(document.activeElement) + step]?.focus();
  });
  document.addEventListener("click", (event) => {
    if (event.target !== box) results.hidden = true;
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === box) return;
    event.preventDefault();
    box.focus();
  });
})();
