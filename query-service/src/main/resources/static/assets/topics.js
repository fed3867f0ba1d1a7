// The topic browser, and one document's trace through the topics.
import { get } from "./api.js";
import { button, card, field, form, h, show, table } from "./dom.js";
import { age, number } from "./format.js";

export function topicBrowser(signal) {
  const list = h("div");
  const shown = h("div");
  const open = (name) =>
    show(shown, async () => {
      const page = await get(`topics/${encodeURIComponent(name)}/records`, { limit: 20 }, signal);
      shown.scrollIntoView({ block: "nearest" });
      return [h("h3", {}, `The latest in ${name}`), records(page.records.reverse(), "It is empty.")];
    });
  const load = () =>
    show(list, async () =>
      table(
        ["Topic", "Partitions", "Offsets", "Size"],
        (await get("topics", {}, signal)).topics.map((topic) => [
          button(topic.name, () => open(topic.name), { class: "quiet" }),
          topic.partitions,
          number(topic.offsets),
          topic.bytes == null ? "–" : `${number(topic.bytes / 1024)} KB`,
        ]),
      ),
    );
  return card(
    "Topics",
    h("details", { ontoggle: load }, h("summary", {}, "Browse the topics and their records"), list, shown),
  );
}

export function tracer(workspace, signal) {
  const shown = h("div");
  const trace = (data) =>
    show(shown, async () =>
      records(
        (await get("trace", { ...Object.fromEntries(data), workspace }, signal)).records,
        "No topic has a record of it.",
      ),
    );
  return card(
    "Trace a document",
    form(
      "form.inline",
      trace,
      field("Source name", h("input", { name: "source", value: "push", required: true })),
      field("Document id", h("input", { name: "id", required: true })),
      h("button", {}, "Trace"),
    ),
    shown,
  );
}

function records(list, whenEmpty) {
  const record = (one) =>
    h(
      "details.record",
      {},
      h(
        "summary",
        {},
        h("code", {}, `${one.topic} ${one.partition}@${one.offset}`),
        ` ${one.value ? one.key : `${one.key} (deleted)`} `,
        h("span.muted", {}, age(one.timestamp)),
      ),
      h("pre", { tabindex: 0 }, JSON.stringify(one.value, null, 2)),
    );
  return list.length > 0 ? list.map(record) : h("p.muted", {}, whenEmpty);
}
