import { get, poll, post, session } from "./api.js";
import { button, card, field, fill, form, h, problem, show, table } from "./dom.js";
import { flow } from "./flow.js";
import { age, count, number } from "./format.js";
import { topicBrowser, tracer } from "./topics.js";

const REFRESH_MILLIS = 1500;

export function pipelinePage(signal) {
  const workspace = session.workspace === "*" ? "default" : session.workspace;
  const params = { workspace };
  const [state, notices, drawing, sources, failures, rebuild] = Array.from({ length: 6 }, () => h("div"));
  const outcome = h("div.toast", { role: "status" });
  const drawn = new Map();
  let before;

  const action = (label, route, body, done) =>
    button(label, () =>
      show(outcome, async () => {
        await post(route, body, { params });
        return h("p", {}, done);
      }),
    );

  // Redrawing only what has changed keeps the keyboard's focus where it is.
  function draw(target, data, view) {
    const json = JSON.stringify([data, new Date().getMinutes()]);
    if (drawn.get(target) !== json) {
      drawn.set(target, json);
      fill(target, view(data, action));
    }
  }

  async function refresh() {
    try {
      const [now, status, listed, failed] = await Promise.all(
        ["pipeline", "status", "sources", "failures"].map((route) => get(route, params, signal)),
      );
      fill(state, overallState(status, listed.sources));
      fill(
        notices,
        status.notices.map((notice) => h("p.notice", {}, notice)),
      );
      fill(drawing, flow(now, before, status, listed.sources));
      draw(sources, listed.sources, sourceTable);
      draw(failures, failed, failureTable);
      draw(
        rebuild,
        { running: status.rebuild, generation: status.generation, chunks: status.rebuild && status.chunks },
        rebuildState,
      );
      before = now;
    } catch (error) {
      fill(notices, problem(error));
    }
  }

  poll(refresh, REFRESH_MILLIS, signal);
  return h(
    "div.admin",
    {},
    h("div.heading-row", {}, h("h1", {}, "Pipeline"), state),
    notices,
    drawing,
    card("Sources", sources),
    card("Failures", failures),
    h("div.pair", {}, uploader(workspace), card("Rebuild", rebuild)),
    tracer(workspace, signal),
    topicBrowser(signal),
    outcome,
  );
}

function overallState(status, sources) {
  if (sources.some((source) => ["failing", "waiting"].includes(source.state))) {
    return h("span.tag.bad", {}, "A source is behind");
  }
  return h(`span.tag.${status.idle ? "good" : "busy"}`, {}, status.idle ? "Up to date" : "Working");
}

function hiddenAddresses({ accountsWithoutAddress: total, someAccountsWithoutAddress: some }) {
  const text = `${count(total, "reader")} with a hidden address can find nothing: ${some.join(", ")}`;
  return total > 0 && h("div.note", {}, text);
}

function sourceTable(sources, action) {
  const tone = { current: "good", failing: "bad", waiting: "bad", syncing: "busy" };
  return table(
    ["Source", "State", "Documents", "Changes seen", "Permissions confirmed", ""],
    sources.map((source) => [
      [h("strong", {}, source.name), h("div.place", {}, `${source.type} · ${source.location}`)],
      [
        h(`span.tag.${tone[source.state] ?? "plain"}`, {}, source.state),
        source.lastError && h("div.note", {}, source.lastError),
        source.waitingFor && h("div.note", {}, source.waitingFor),
        hiddenAddresses(source),
      ],
      number(source.documents),
      ...[source.changesSeenAt, source.permissionsConfirmedAt].map((time) => (time ? age(time) : "never")),
      action("Sync now", `sources/${encodeURIComponent(source.name)}/sync`, {}, `${source.name} is being synced.`),
    ]),
    "No source is followed. Name a folder after “freshet up”, or list sources in freshet.yaml.",
  );
}

function failureTable({ total, failures }, action) {
  const again = "It is being tried again, and leaves this list if that works.";
  return [
    table(
      ["Document", "Cause", "When", ""],
      failures.map((failure) => [
        [
          h("strong", {}, failure.documentId ?? failure.source ?? failure.topic),
          h("div.place", {}, [failure.source, failure.stage].filter(Boolean).join(" · ")),
        ],
        failure.cause,
        age(failure.at),
        action("Retry", "failures/retry", { key: failure.key }, again),
      ]),
      "Everything could be indexed.",
    ),
    total > 1 && action(`Retry all ${number(total)}`, "failures/retry", {}, "They are being tried again."),
  ];
}

function rebuildState({ running, generation, chunks }, action) {
  if (!running) {
    return [
      h(
        "p",
        {},
        `Generation ${generation} is serving. A rebuild fills a new index from Kafka beside it, with today's settings, and then switches.`,
      ),
      action("Rebuild the index", "rebuild", {}, "The rebuild has started."),
    ];
  }
  const done = Math.max(0, running.chunks - running.pendingEmbeddings);
  return [
    h(
      "p",
      {},
      `Filling generation ${running.generation}: ${count(running.documents, "document")}, ${number(running.pendingEmbeddings)} to embed.`,
    ),
    h("progress", { value: done, max: Math.max(chunks, running.chunks, 1), "aria-label": "Rebuild progress" }),
    h(
      "div.actions",
      {},
      running.hold && action("Switch anyway", "rebuild", { action: "switch" }, "It is serving."),
      action("Cancel", "rebuild", { action: "cancel" }, "The rebuild is cancelled."),
    ),
  ];
}

function uploader(workspace) {
  const outcomes = h("div", { role: "status" });
  async function upload(data, element) {
    const readers = data
      .get("readers")
      .split(",")
      .map((reader) => ["readers", reader.trim()]);
    fill(outcomes);
    for (const file of data.getAll("files")) {
      const line = h("div", {}, h("p.muted", {}, `Reading ${file.name}…`));
      outcomes.append(line);
      await show(line, async () => {
        await post("files", file, { params: [["workspace", workspace], ["id", file.name], ...readers] }).catch(
          (error) => {
            throw new Error(`${file.name}: ${error.message}`);
          },
        );
        return h("p", {}, `${file.name} is accepted.`);
      });
    }
    element.elements.files.value = "";
  }
  return card(
    "Upload files",
    form(
      "form.details",
      upload,
      field("Files", h("input", { type: "file", name: "files", multiple: true, required: true })),
      field(
        "Readers, such as group:finance, user:ada@example.com",
        h("input", { name: "readers", value: "everyone", required: true }),
      ),
      h("button.primary", {}, "Upload"),
    ),
    outcomes,
  );
}
