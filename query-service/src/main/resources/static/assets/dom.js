// Every page is built through these. Strings become text nodes, so nothing is ever parsed as HTML.

/** `h("a.link", { href, onclick }, "text")`. Children that are null or false are left out. */
export function h(tag, attributes, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name);
  element.classList.add(...classes);
  return fill(withAttributes(element, attributes), ...children);
}

export function svg(name, attributes, ...children) {
  return fill(withAttributes(document.createElementNS("http://www.w3.org/2000/svg", name), attributes), ...children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child != null && child !== false));
  return element;
}

function withAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) {
      element.addEventListener(name.slice(2), value);
    } else if (value != null && value !== false) {
      element.setAttribute(name, value === true ? "" : value);
    }
  }
  return element;
}

/** A link that leaves the page. With any address but a web or mail one, it is only its text. */
export function link(url, ...children) {
  return /^(https?:\/\/|mailto:)/i.test(url ?? "")
    ? h("a", { href: url, target: "_blank", rel: "noopener noreferrer" }, children)
    : h("span", {}, children);
}

export function button(label, onclick, attributes) {
  return h("button", { type: "button", onclick, ...attributes }, label);
}

export function form(tag, onsubmit, ...children) {
  const submit = (event) => {
    event.preventDefault();
    onsubmit(new FormData(event.target), event.target);
  };
  return h(tag, { onsubmit: submit }, children);
}

export function field(label, control) {
  return h("label.field", {}, h("span", {}, label), control);
}

export function card(title, ...children) {
  return h("section.card", { "aria-label": title }, h("h2", {}, title), children);
}

/** On a narrow screen each cell shows its own heading. */
export function table(headings, rows, whenEmpty) {
  if (rows.length === 0) {
    return h("p.muted", {}, whenEmpty);
  }
  const row = (cells) =>
    h(
      "tr",
      {},
      cells.map((cell, i) => h("td", { "data-label": headings[i] }, h("div", {}, cell))),
    );
  return h(
    "table.rows",
    {},
    h(
      "thead",
      {},
      h(
        "tr",
        {},
        headings.map((text) => h("th", { scope: "col" }, text)),
      ),
    ),
    h("tbody", {}, rows.map(row)),
  );
}

export function problem(error) {
  return h("p.problem", { role: "alert" }, error.message);
}

/** Shows what `load` gives in `target`, or else why it failed. */
export async function show(target, load) {
  try {
    fill(target, await load());
  } catch (error) {
    if (error.name !== "AbortError") {
      fill(target, problem(error));
    }
  }
}
