// Markdown becomes elements straight from its tokens. Raw HTML is shown as text, and an image as its description.
import { lexer } from "/webjars/marked/lib/marked.esm.js";
import { h, link } from "./dom.js";

const PLAIN = { strong: "strong", em: "em", del: "del", paragraph: "p", blockquote: "blockquote", list_item: "li" };
const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"', "#39": "'", nbsp: "\u00a0" };

/** `decorate` turns a run of plain text into nodes, which is how marks become buttons. */
export function markdown(source, decorate = (text) => text) {
  const all = (tokens) => tokens.map(one);
  const row = (tag, cells) =>
    h(
      "tr",
      {},
      cells.map((cell) => h(tag, {}, all(cell.tokens))),
    );

  function one(token) {
    switch (token.type) {
      case "space":
      case "def":
        return null;
      case "heading":
        return h("p.heading", {}, all(token.tokens));
      case "code":
        return h("pre", { tabindex: 0 }, h("code", {}, token.text));
      case "codespan":
        return h("code", {}, token.text);
      case "br":
      case "hr":
        return h(token.type);
      case "list":
        return h(token.ordered ? "ol" : "ul", { start: token.start || null }, all(token.items));
      case "table":
        return h(
          "div.scrolls",
          { tabindex: 0 },
          h(
            "table",
            {},
            row("th", token.header),
            token.rows.map((cells) => row("td", cells)),
          ),
        );
      case "link":
        // A model could otherwise dress a mark up as a link to anywhere.
        return /^\d+$/.test(token.text) ? decorate(`[${token.text}]`) : link(token.href, all(token.tokens));
      case "image":
        return h("em", {}, token.text && `(image: ${token.text})`);
      case "html":
        return token.raw.trimStart().startsWith("<!--") ? null : decorate(token.raw);
      case "text":
      case "escape":
        return token.tokens
          ? all(token.tokens)
          : decorate(token.text.replace(/&(amp|lt|gt|quot|#39|nbsp);/g, (_, name) => ENTITIES[name]));
      default:
        return Object.hasOwn(PLAIN, token.type) ? h(PLAIN[token.type], {}, all(token.tokens)) : token.raw;
    }
  }

  return h("div.prose", {}, all(lexer(source)));
}

/** The words alone, for an excerpt, without the headings that a result shows anyway. */
export function plain(source) {
  const prose = markdown(source.replace(/^(#+ .*\n+)+(?=\S)/, ""));
  for (const block of prose.querySelectorAll("p, li, td, th, pre, br")) {
    block.after(" ");
  }
  return prose.textContent.replace(/\s+/g, " ").trim();
}
