import { events, post } from "./api.js";
import { button, fill, form, h, problem } from "./dom.js";
import { feedback } from "./feedback.js";
import { correction, filterBar, inferredFilters, nothingToSearch } from "./filters.js";
import { markdown, plain } from "./markdown.js";
import { facts, openPassage, placeOf, textOf, titleOf } from "./passage.js";

const REMEMBERED = 10;
const EXCERPT_CHARS = 240;

// These outlive the page, so that a look at Search does not end the conversation.
const thread = h("div.thread");
const history = [];

export function askPage(signal) {
  const filters = filterBar(() => {}, signal);
  const welcome = h(
    "div.welcome",
    {},
    h("h1", {}, "What do you want to know?"),
    h("p.muted", {}, "Answers come from the documents that you may read, as they are now."),
  );
  const input = h("textarea", {
    rows: 1,
    maxlength: 10_000,
    placeholder: "Ask a question",
    "aria-label": "Question",
    "data-first": true,
    onkeydown: sendOnEnter,
  });
  const startOver = () => {
    history.length = 0;
    fill(thread);
    input.focus();
  };
  const submit = () => {
    if (input.value.trim()) {
      ask(input.value.trim(), { filters: filters.values() });
      input.value = "";
    }
  };
  filters.empty.then((empty) => empty && fill(welcome, nothingToSearch()));
  return h(
    "div.ask",
    {},
    thread,
    welcome,
    form(
      "form.composer",
      submit,
      h("div.entry", {}, input, h("button.primary", {}, "Ask")),
      h("div.below", {}, filters.element, button("New conversation", startOver, { class: "quiet restart" })),
    ),
  );
}

function sendOnEnter(event) {
  if (event.key === "Enter" && !event.shiftKey && !event.isComposing) {
    event.preventDefault();
    event.target.form.requestSubmit();
  }
}

async function ask(question, options) {
  const answer = h("div.answer", { "aria-live": "polite", "aria-busy": "true" }, h("p.muted", {}, "Looking…"));
  const turn = h("article.turn", {}, h("h2.question", {}, question), answer);
  thread.append(turn);
  turn.scrollIntoView({ block: "start" });
  let text = "";
  try {
    for await (const [name, data] of events("ask", { question, history: history.slice(-REMEMBERED), ...options })) {
      if (name === "done") {
        history.push({ question, answer: data.answer });
        fill(
          answer,
          finished(question, data, (more) => ask(question, { ...options, ...more })),
        );
        turn.scrollIntoView({ block: "start" });
        return;
      }
      text = name === "restart" ? "" : text + data.text;
      fill(answer, markdown(text));
    }
    throw new Error("The answer broke off. Please ask again.");
  } catch (error) {
    fill(answer, problem(error));
  } finally {
    answer.ariaBusy = false;
  }
}

function finished(question, reply, askAgain) {
  const open = (passage) => {
    openPassage(passage);
    if (passage.n) {
      const { id, source, workspace } = passage;
      post("clicks", { answerId: reply.id, id, source, workspace }).catch(() => {});
    }
  };
  const withFlags = flagger(reply.unsupported);
  const withMarks = (text) =>
    text.split(/(\[\d+\])/).map((part) => {
      const cited = reply.citations.find((citation) => part === `[${citation.n}]`);
      return cited
        ? button(cited.n, () => open(cited), { class: "mark", "aria-label": `Citation ${cited.n}: ${titleOf(cited)}` })
        : withFlags(part);
    });
  const source = (passage) =>
    h(
      "li",
      {},
      button(
        [
          passage.n && h("span.mark", {}, passage.n),
          h(
            "span.about",
            {},
            h("strong", {}, titleOf(passage)),
            h("span.place", {}, placeOf(passage)),
            !passage.n && h("span", {}, excerptOf(passage)),
            facts(passage),
          ),
        ],
        () => open(passage),
        { class: "source" },
      ),
    );
  const passages = reply.nearMiss ? reply.nearest : reply.citations;
  return [
    correction(reply, question, () => askAgain({ correct: false })),
    markdown(reply.answer, withMarks),
    inferredFilters(reply, () => askAgain({ inferFilters: false })),
    passages.length > 0 && [
      h("h3", {}, reply.answered ? "Sources" : "The closest I found"),
      h("ul.sources", {}, passages.map(source)),
    ],
    h("p.note", {}, reply.notes.join(" ")),
    feedback(question, reply),
  ];
}

function excerptOf(passage) {
  const text = plain(textOf(passage));
  return text.length > EXCERPT_CHARS ? `${text.slice(0, EXCERPT_CHARS)}…` : text;
}

/** Marks what a chat model wrote that is not in the passages that it cites. */
function flagger(unsupported) {
  const literals = unsupported.map((claim) => claim.text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&"));
  const any = new RegExp(`(?<![\\p{L}\\d])(${literals.join("|") || "(?!)"})(?!\\d)`, "u");
  return (text) =>
    text
      .split(any)
      .map((part, i) => (i % 2 ? h("mark.unsupported", { title: "Not in the cited passage" }, part) : part));
}
