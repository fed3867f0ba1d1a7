import { get } from "./api.js";
import { chart } from "./chart.js";
import { card, h, link, show, table } from "./dom.js";
import { age, duration, number, percent } from "./format.js";

export function insightsPage(signal) {
  const report = h("div.admin", {}, h("p.muted", {}, "Counting…"));
  const stale = h("div", {}, h("p.muted", {}, "Reading every document…"));
  const load = () => show(report, async () => view(await get("insights", { days: period.value }, signal)));
  const period = h(
    "select",
    { "aria-label": "Period", onchange: load },
    [7, 30, 90].map((days) => h("option", { value: days, selected: days === 30 }, `Last ${days} days`)),
  );
  load();
  show(stale, async () => staleTable(await get("insights/stale", {}, signal)));
  return h(
    "div.admin",
    {},
    h("div.heading-row", {}, h("h1", {}, "Insights"), period),
    report,
    card("Stale documents", stale),
  );
}

function view({ searchLog, totals, helpful, unhelpful, days, topQuestions, unanswered, flagged, comments }) {
  const figure = (label, value) => h("div.card", {}, h("dt", {}, label), h("dd", {}, value));
  const questions = (list, whenEmpty) =>
    table(
      ["Question", "Times"],
      list.map((asked) => [asked.question, number(asked.count)]),
      whenEmpty,
    );
  return [
    !searchLog && h("p.notice", {}, "The search log is turned off, so only feedback is counted."),
    h(
      "dl.figures",
      {},
      figure("Questions", number(totals.questions)),
      figure("Answered", percent(totals.successRate)),
      figure("Voted helpful", percent(helpful + unhelpful > 0 ? helpful / (helpful + unhelpful) : null)),
      figure("Searches", number(totals.searches)),
      figure("Tokens used", number(totals.inputTokens + totals.outputTokens)),
    ),
    h(
      "div.pair",
      {},
      chart(
        "Questions",
        days,
        [
          ["asked", (day) => day.questions],
          ["answered", (day) => day.answered],
        ],
        number,
      ),
      chart("Success rate", days, [["answered", (day) => day.successRate]], percent, 1),
      chart("Clicks on citations", days, [["clicks", (day) => day.clicks]], number),
      chart(
        "Time to answer",
        days,
        [
          ["p95", (day) => day.p95Millis],
          ["median", (day) => day.medianMillis],
        ],
        duration,
      ),
    ),
    h(
      "div.pair",
      {},
      card("Top questions", questions(topQuestions, "Nobody has asked yet.")),
      card("Unanswered questions", questions(unanswered, "None.")),
    ),
    card(
      "Flagged by feedback",
      table(
        ["Document", "Helpful", "Cited"],
        flagged.map((one) => [named(one), `${one.helpful} of ${one.votes}`, number(one.citations)]),
        "No document has 5 votes in 30 days with under 60% helpful.",
      ),
    ),
    card("Comments", table(["Question", "Said", "By"], comments.map(commentRow), "Nobody has left one.")),
  ];
}

function commentRow(said) {
  return [
    [said.question, h("div.place", {}, said.documents.join(", "))],
    [
      h(`span.tag.${said.helpful ? "good" : "bad"}`, {}, said.helpful ? "helpful" : "not helpful"),
      " ",
      said.comment,
      said.suggestedEdit && h("div.note", {}, `Suggested edit: ${said.suggestedEdit}`),
    ],
    [said.user, h("div.place", {}, age(said.at))],
  ];
}

function staleTable({ total, documents }) {
  return [
    table(
      ["Document", "Why", "Cited"],
      documents.map((one) => [named(one), one.reason, number(one.citations)]),
      "None is untouched for a year, or speaks “as of” a past one.",
    ),
    total > documents.length && h("p.note", {}, `These are the most cited of ${number(total)}.`),
  ];
}

function named(document) {
  return [link(document.url, document.title || document.id), h("div.place", {}, `${document.source}/${document.id}`)];
}
