import { post } from "./api.js";
import { button, field, form, h, show } from "./dom.js";

/** A vote counts at once. A comment sent afterwards replaces it with a fuller one. */
export function feedback(question, reply) {
  const documents = reply.citations.map(({ id, source, workspace }) => ({ id, source, workspace }));
  const send = (vote) => post("feedback", { question, documents, ...vote });
  const more = h("div", { role: "status" });

  const details = (helpful) =>
    form(
      "form.details",
      (data) =>
        show(more, async () => {
          await send({ helpful, ...Object.fromEntries(data) });
          return h("p.muted", {}, "Thank you. An admin will see this, with your name.");
        }),
      field("Comment", h("textarea", { name: "comment", rows: 2, maxlength: 4000 })),
      field("Suggested edit", h("textarea", { name: "suggestedEdit", rows: 2, maxlength: 4000 })),
      h("button", {}, "Send feedback"),
    );

  const votes = [
    ["Helpful", true],
    ["Not helpful", false],
  ].map(([label, helpful]) =>
    button(
      label,
      ({ target }) =>
        show(more, async () => {
          await send({ helpful });
          for (const vote of votes) {
            vote.ariaPressed = vote === target;
          }
          return details(helpful);
        }),
      { "aria-pressed": "false" },
    ),
  );
  return h("div.feedback", {}, h("div.actions", {}, votes), more);
}
