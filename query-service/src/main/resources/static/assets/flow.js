// The pipeline drawn as a row of stages.
import { h } from "./dom.js";
import { count, duration, number } from "./format.js";

const STAGES = { chunker: ["Chunker", "to split"], embedder: ["Embedder", "to embed"], sink: ["Sink", null] };

/** `before` is the previous reading, if there is one. */
export function flow(now, before, status, sources) {
  const failing = sources.filter((source) => source.state === "failing").length;
  const waiting = sources.some((source) => source.state === "waiting");
  return h(
    "ol.flow",
    {},
    box("Sources", failing > 0 || waiting ? "stuck" : "idle", [
      ["Followed", number(sources.length)],
      ["Failing", number(failing)],
    ]),
    now.stages.map((stage) => stageBox(stage, rateOf(stage, now, before))),
    box("Index", "idle", [
      ["Documents", number(status.documents)],
      ["Chunks", number(status.chunks)],
      ["Generation", status.generation],
    ]),
  );
}

function rateOf(stage, now, before) {
  const earlier = before?.stages.find((other) => other.name === stage.name);
  return earlier
    ? Math.max(0, ((stage.position - earlier.position) * 1000) / (new Date(now.at) - new Date(before.at)))
    : 0;
}

function stageBox(stage, rate) {
  const [name, waits] = STAGES[stage.name.split(".")[0]];
  const state = stage.obstacle ? "stuck" : rate > 0 || stage.lag > 0 || stage.backlog > 0 ? "busy" : "idle";
  return box(
    name,
    state,
    [
      ["Rate", `${number(rate)}/s`],
      ["Lag", number(stage.lag)],
      ["Freshness", stage.lag > 0 ? duration(stage.waitingMillis) : "current"],
    ],
    stage.obstacle ??
      (waits && stage.backlog > 0 && `${count(stage.backlog, name === "Chunker" ? "document" : "chunk")} ${waits}`),
  );
}

function box(name, state, figures, remark) {
  return h(
    `li.stage.${state}`,
    {},
    h("h3", {}, name),
    h(
      "dl",
      {},
      figures.map(([label, value]) => h("div", {}, h("dt", {}, label), h("dd", {}, value))),
    ),
    remark && h("p.note", {}, remark),
  );
}
