import { h, svg } from "./dom.js";

const WIDTH = 300;
const HEIGHT = 100;

/** Bars by day. Each series is `[label, valueOfDay]`; later ones are drawn in front, so put the largest first. */
export function chart(title, days, series, format, ceiling) {
  const top = ceiling ?? Math.max(1, ...series.flatMap(([, value]) => days.map((day) => value(day) ?? 0)));
  const slot = WIDTH / days.length;
  const describe = (day) =>
    `${day.day}: ${series.map(([label, value]) => `${label} ${format(value(day))}`).join(", ")}`;
  const bars = (day, i) =>
    svg(
      "g",
      {},
      svg("title", {}, describe(day)),
      series.map(([, value], layer) => {
        const height = (HEIGHT * (value(day) ?? 0)) / top;
        return svg("rect", {
          class: layer === series.length - 1 ? "front" : "back",
          x: (i + 0.15) * slot,
          width: 0.7 * slot,
          y: HEIGHT - height,
          height,
        });
      }),
    );
  const date = (day) => new Date(day.day).toLocaleDateString("en", { month: "short", day: "numeric", timeZone: "UTC" });
  return h(
    "figure.card.chart",
    {},
    h(
      "figcaption",
      {},
      h("h2", {}, title),
      series.length > 1 && series.map(([label], layer) => h(`span.key.${layer ? "front" : "back"}`, {}, label)),
    ),
    h("div.axis", {}, format(top)),
    svg(
      "svg",
      {
        viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
        preserveAspectRatio: "none",
        role: "img",
        "aria-label": `${title} by day. ${describe(days.at(-1))}`,
      },
      days.map(bars),
    ),
    h("div.axis", {}, h("span", {}, date(days[0])), h("span", {}, date(days.at(-1)))),
  );
}
