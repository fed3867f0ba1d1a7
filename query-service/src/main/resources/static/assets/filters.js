import { get, session } from "./api.js";
import { button, h } from "./dom.js";

const AGES = [
  ["Past day", 1],
  ["Past week", 7],
  ["Past month", 31],
  ["Past year", 366],
];

/** The filter menus. `empty` tells, once known, whether this person has nothing to search. */
export function filterBar(onchange, signal) {
  const menu = (label, any) =>
    h("select", { "aria-label": label, onchange, hidden: true }, h("option", { value: "" }, any));
  const menus = {
    source: menu("Source", "All sources"),
    type: menu("Type", "All types"),
    service: menu("Service", "All services"),
  };
  const changed = menu("Changed", "Any time");
  changed.append(...AGES.map(([label, days]) => h("option", { value: days }, label)));
  changed.hidden = false;

  const empty = get("filters", {}, signal).then(
    (known) => {
      for (const [name, select] of Object.entries(menus)) {
        const values = known[`${name}s`];
        select.append(
          ...values.map((value) => h("option", { value: value.name }, `${value.name} (${value.documents})`)),
        );
        select.hidden = values.length === 0;
      }
      return known.sources.length === 0;
    },
    () => false,
  );

  function values() {
    const chosen = Object.entries(menus)
      .filter(([, select]) => select.value)
      .map(([name, select]) => [name, select.value]);
    const updatedAfter = changed.value ? new Date(Date.now() - changed.value * 86_400_000).toISOString() : undefined;
    return { ...Object.fromEntries(chosen), updatedAfter };
  }

  return {
    element: h("div.filters", { role: "group", "aria-label": "Filters" }, Object.values(menus), changed),
    values,
    empty,
  };
}

export function inferredFilters(response, undo) {
  const applied = response.inferredFilters.filter((filter) => filter.applied);
  const words = applied.map(
    (filter) => `${filter.filter === "updatedAfter" ? "changed since" : filter.filter} ${filter.values.join(", ")}`,
  );
  return (
    applied.length > 0 &&
    h("p.note", {}, `Narrowed to ${words.join("; ")}. `, button("Look everywhere", undo, { class: "quiet" }))
  );
}

export function nothingToSearch() {
  if (!session.me.admin) {
    return h(
      "div.empty",
      {},
      h("h2", {}, "Nothing to search yet"),
      h(
        "p",
        {},
        "There are no documents that you may read. An admin can add a source in freshet.yaml, or give you access to one.",
      ),
    );
  }
  return h(
    "div.empty",
    {},
    h("h2", {}, "Add a source"),
    h("p", {}, "Start Freshet with a folder, and it follows every change:"),
    h("pre", {}, "freshet up ./handbook"),
    h(
      "p",
      {},
      "For Jira, Confluence, GitHub, Drive or a database, list it under ",
      h("code", {}, "sources"),
      " in ",
      h("code", {}, "freshet.yaml"),
      ". Or ",
      h("a", { href: "#/pipeline" }, "upload a file"),
      " now.",
    ),
  );
}

/** Says that typos were corrected, and offers the words as they were typed. */
export function correction(response, typed, searchAsTyped) {
  return (
    response.correctedQuery &&
    h(
      "p.note",
      {},
      "Showing results for ",
      h("strong", {}, response.correctedQuery),
      ". ",
      button(`Search instead for ${typed}`, searchAsTyped, { class: "quiet" }),
    )
  );
}
