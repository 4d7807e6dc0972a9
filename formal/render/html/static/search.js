// The search box. A page on file:// may not fetch, so the index is a script that sets BOOK_INDEX
// to rows of [name, kind, address, description, further words, topic, weight]. Text is only ever set as text.
// The ranking is that of formal/tools/library/ranking.py, which also supplies BOOK_WORDING.
(() => {
  "use strict";
  const MOST_SHOWN = 40;
  const form = document.getElementById("search-form");
  const box = form.querySelector("input");
  const results = document.getElementById("search-results");
  const patterns = BOOK_WORDING.synonyms.map(([pattern, word]) => [new RegExp(`(?<= )(?:${pattern})(?= )`, "g"), word]);
  const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
  const split = (text) => text.split(/\s+/).filter(Boolean);
  let rows; // folded at the first search, so that a page opens at once

  function folded(text) {
    const plain = ["", ...(text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []), ""].join(" ");
    return patterns.reduce((it, [pattern, word]) => it.replace(pattern, word), plain).replace(/(?<=[a-z][^ su])s(?= )/g, "");
  }

  function strength(word, row) {
    const start = word.length > 3 ? ` ${word}` : ` ${word} `;
    const worths = row.fields.map((field, i) => (field.includes(` ${word} `) ? 3 - i : field.includes(start) ? (3 - i) / 2 : 0));
    return Math.max(...worths) + 0.25 * sum(worths);
  }

  function found(query) {
    rows ??= BOOK_INDEX.map(([name, kind, address, description, more, topic, weight]) => ({
      name, kind, address, description, weight,
      fields: [name, description, topic].map(folded), text: [name, description, more].join(" ").toLowerCase(),
    }));
    const typed = split(query.toLowerCase());
    const phrase = folded(query);
    const meant = split(phrase).filter((word) => !BOOK_WORDING.fillers.includes(word));
    const words = meant.length ? meant : split(phrase);
    const strengths = rows.map((row) => words.map((word) => strength(word, row)));
    const rarity = words.map((_, i) => Math.log(2 + rows.length / (1 + strengths.filter((each) => each[i]).length)));
    const scored = rows.flatMap((row, place) => {
      const each = strengths[place];
      if (!((words.length && each.every(Boolean)) || typed.every((word) => row.text.includes(word)))) return [];
      const [name, description] = row.fields;
      const named = split(name);
      const score =
        sum(each.map((worth, i) => worth * rarity[i])) / (sum(rarity) || 1) +
        (2 * named.filter((word) => words.includes(word)).length) / (named.length || 1) +
        name.includes(phrase) + description.includes(phrase);
      const isNamed = row.text.startsWith(`${query.toLowerCase()} `) && phrase === name;
      return [[Math.round(1e6 * (score * row.weight + 100 * isNamed)), row]];
    });
    return scored.sort((a, b) => b[0] - a[0]).map(([, row]) => row);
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
