// How a passage and the document behind it are shown.
import { get, session } from "./api.js";
import { button, fill, h, link, show } from "./dom.js";
import { age } from "./format.js";
import { markdown } from "./markdown.js";

const VERBATIM = ["code", "config", "commit", "procedure", "function", "trigger", "view"];

export const titleOf = (passage) => passage.title || passage.id;

/** Without the HTML and the template tags that it may be stored with. */
export const textOf = (passage) => passage.readableText ?? passage.text;

export function placeOf(passage) {
  return (passage.sectionPath ?? []).filter((heading) => heading !== passage.title).join(" › ");
}

/** Its kind, its source and its age. */
export function facts(passage) {
  const parts = [
    session.workspace === "*" && passage.workspace,
    passage.source,
    passage.page && `page ${passage.page}`,
    passage.updatedAt &&
      h(
        "time",
        { datetime: passage.updatedAt, title: new Date(passage.updatedAt).toLocaleString() },
        age(passage.updatedAt),
      ),
    passage.archived && "archived",
  ];
  return h(
    "span.facts",
    {},
    h("span.tag", {}, passage.type),
    parts.filter(Boolean).map((part) => h("span", {}, part)),
  );
}

export function openPassage(passage) {
  const body = h(
    "div.passage",
    {},
    passage.quote && h("blockquote.quote", {}, render(passage, passage.readableQuote ?? passage.quote)),
    passage.text !== passage.quote && render(passage, textOf(passage)),
  );
  const whole = button("Whole document", () => {
    whole.remove();
    const { id, source, workspace } = passage;
    show(body, async () => render(passage, (await get("documents", { id, source, workspace })).text));
  });
  const source = link(passage.url, "Open the source ↗");
  const dialog = h("dialog.sheet", { "aria-label": titleOf(passage), onclose: () => dialog.remove(), closedby: "any" });
  fill(
    dialog,
    h(
      "header",
      {},
      h("div", {}, h("h2", {}, titleOf(passage)), h("p.muted", {}, placeOf(passage)), facts(passage)),
      button("Close", () => dialog.close(), { autofocus: true }),
    ),
    body,
    h("footer", {}, whole, source.href && source),
  );
  document.body.append(dialog);
  dialog.showModal();
}

function render(passage, text) {
  return VERBATIM.includes(passage.type) ? h("div.prose", {}, h("pre", { tabindex: 0 }, text)) : markdown(text);
}
