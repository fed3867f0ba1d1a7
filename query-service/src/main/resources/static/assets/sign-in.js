import { call } from "./api.js";
import { field, form, h, problem, show } from "./dom.js";

export function signIn(token) {
  return call("POST", "/auth/session", { headers: { Authorization: `Bearer ${token.replace(/[^!-~]/g, "")}` } });
}

export async function signInPage(error) {
  const { openIdLogin } = await call("GET", "/auth/options");
  const outcome = h("div", {}, error && problem(error));
  const submit = (data) => show(outcome, () => signIn(data.get("token")).then(() => location.reload()));
  return h(
    "div.card.sign-in",
    {},
    h("h1", {}, "Sign in"),
    openIdLogin
      ? h("a.button.primary", { href: openIdLogin }, "Continue with your company account")
      : h("p.muted", {}, "Open the link that “freshet up” printed, or paste a token from an admin."),
    form(
      "form.details",
      submit,
      field("Token", h("input", { name: "token", type: "password", required: true, autocomplete: "off" })),
      h(openIdLogin ? "button" : "button.primary", {}, "Sign in"),
    ),
    outcome,
  );
}
