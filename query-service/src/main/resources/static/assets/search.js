import { post } from "./api.js";
import { button, fill, form, h, show } from "./dom.js";
import { correction, filterBar, inferredFilters, nothingToSearch } from "./filters.js";
import { plain } from "./markdown.js";
import { facts, openPassage, placeOf, textOf, titleOf } from "./passage.js";

const PAUSE_MILLIS = 150;
const EXCERPT_CHARS = 280;
const SMALL_WORDS = /^(a|an|and|are|can|do|does|for|how|i|in|is|it|my|of|on|or|the|to|what|when|who)$/i;

export function searchPage(signal, params) {
  const results = h("div.results", { "aria-live": "polite" });
  const filters = filterBar(() => search(), signal);
  let timer;
  let running;
  const input = h("input", {
    type: "search",
    value: params.get("q"),
    maxlength: 10_000,
    placeholder: "Search everything you can read",
    "aria-label": "Search",
    "data-first": true,
    oninput: () => {
      clearTimeout(timer);
      timer = setTimeout(search, PAUSE_MILLIS);
    },
  });

  // Only a search that ends in Enter is logged, not each keystroke on the way.
  function search(options) {
    clearTimeout(timer);
    running?.abort();
    if (signal.aborted) {
      return;
    }
    running = new AbortController();
    const query = input.value.trim();
    history.replaceState(null, "", query ? `#/search?${new URLSearchParams({ q: query })}` : "#/search");
    const { signal: superseded } = running;
    show(results, async () => {
      if (!query) {
        const empty = await filters.empty;
        superseded.throwIfAborted();
        return empty ? nothingToSearch() : h("p.muted", {}, "Type words, a question, a ticket key or an error code.");
      }
      const found = await post(
        "search",
        { query, limit: 20, filters: filters.values(), log: false, ...options },
        { signal: superseded },
      );
      if (found.results.length === 0 || !found.matched) {
        return (await filters.empty) ? nothingToSearch() : h("p.muted", {}, "Nothing found.");
      }
      const words = wordsOf(found.correctedQuery ?? query);
      return [
        correction(found, query, () => search({ correct: false })),
        inferredFilters(found, () => search({ inferFilters: false })),
        found.warnings.map((warning) => h("p.note", {}, warning)),
        h(
          "ol",
          {},
          found.results.map((passage) => result(passage, words)),
        ),
      ];
    });
  }

  search();
  return fill(
    h("div.search", { onkeydown: moveByArrows }),
    h("h1.unseen", {}, "Search"),
    form("form", () => search({ log: true }), h("div.entry", {}, input), filters.element),
    results,
  );
}

function moveByArrows(event) {
  const stops = [...event.currentTarget.querySelectorAll("input, .result .title")];
  const at = stops.indexOf(event.target);
  const next = stops[at + { ArrowDown: 1, ArrowUp: -1 }[event.key]];
  if (at >= 0 && next) {
    event.preventDefault();
    next.focus();
  }
}

/** Matches each word of the query with any ending, roughly as the index does. */
function wordsOf(query) {
  const stems = (query.match(/[\p{L}\p{N}]+/gu) ?? [])
    .filter((word) => !SMALL_WORDS.test(word))
    .slice(0, 30)
    .map((word) => word.replace(/(?<=\p{L}{4})(ing|ed|es|s)$/iu, ""));
  return new RegExp(`(?<![\\p{L}\\p{N}])((?:${stems.join("|") || "(?!)"})\\p{L}{0,6})`, "iu");
}

function result(passage, words) {
  const highlighted = (text) => text.split(words).map((part, i) => (i % 2 ? h("mark", {}, part) : part));
  const text = plain(textOf(passage));
  const start = text.lastIndexOf(" ", Math.max(0, text.search(words) - 60)) + 1;
  const excerpt =
    (start > 0 ? "… " : "") +
    text.slice(start, start + EXCERPT_CHARS) +
    (start + EXCERPT_CHARS < text.length ? "…" : "");
  return h(
    "li.result",
    {},
    button(highlighted(titleOf(passage)), () => openPassage(passage), { class: "title" }),
    h("span.place", {}, placeOf(passage)),
    h("p", {}, highlighted(excerpt)),
    facts(passage),
  );
}
