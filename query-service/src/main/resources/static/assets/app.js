// Signs in, draws the bar, and shows the page that the address names.
import { call, get, session } from "./api.js";
import { askPage } from "./ask.js";
import { button, fill, h, show } from "./dom.js";
import { insightsPage } from "./insights.js";
import { pipelinePage } from "./pipeline.js";
import { searchPage } from "./search.js";
import { signIn, signInPage } from "./sign-in.js";

const PAGES = [
  { path: "ask", name: "Ask", open: askPage },
  { path: "search", name: "Search", open: searchPage },
  { path: "pipeline", name: "Pipeline", open: pipelinePage, admin: true },
  { path: "insights", name: "Insights", open: insightsPage, admin: true },
];

const main = document.querySelector("main");
let current = new AbortController();

function route() {
  const [path, query] = location.hash.slice(2).split("?");
  const pages = PAGES.filter((one) => session.me.admin || !one.admin);
  const page = pages.find((one) => one.path === path) ?? pages[0];
  current.abort();
  current = new AbortController();
  document.title = `${page.name} · Freshet`;
  fill(
    document.querySelector("nav"),
    pages.map((one) => h("a", { href: `#/${one.path}`, "aria-current": one === page && "page" }, one.name)),
  );
  fill(main, page.open(current.signal, new URLSearchParams(query)));
  main.querySelector("[data-first]")?.focus();
}

/** An admin may name any workspace. Anyone else picks from their own. */
function workspacePicker({ admin, workspaces }) {
  const onchange = ({ target }) => {
    session.workspace = target.value.trim() || "default";
    route();
  };
  if (admin) {
    return h("input.workspace", {
      value: "default",
      "aria-label": "Workspace",
      title: "Workspace, or * for all",
      onchange,
    });
  }
  session.workspace = workspaces.length === 1 ? workspaces[0] : "*";
  return (
    workspaces.length > 1 &&
    h(
      "select",
      { "aria-label": "Workspace", onchange },
      h("option", { value: "*" }, "All workspaces"),
      workspaces.map((name) => h("option", {}, name)),
    )
  );
}

function switchTheme() {
  const dark =
    (localStorage.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light")) === "dark";
  localStorage.theme = dark ? "light" : "dark";
  document.documentElement.dataset.theme = localStorage.theme;
}

async function start() {
  const token = location.hash.match(/^#token=(.+)/)?.[1];
  const failed = location.hash === "#sign-in-failed";
  if (token || failed) {
    history.replaceState(null, "", "#/ask");
  }
  try {
    if (token) {
      await signIn(decodeURIComponent(token));
    }
    session.me = await get("me");
  } catch (error) {
    const cause = failed ? new Error("The sign-in did not succeed. The server's log has the cause.") : error;
    return show(main, () => signInPage((token || failed || error.status !== 401) && cause));
  }
  fill(
    document.querySelector(".account"),
    workspacePicker(session.me),
    h("span.user", {}, session.me.user),
    button("◐", switchTheme, { class: "quiet", "aria-label": "Switch between light and dark" }),
    button("Sign out", () => call("DELETE", "/auth/session").then(() => location.reload()), { class: "quiet" }),
  );
  route();
}

addEventListener("hashchange", () => (location.hash.startsWith("#token=") ? location.reload() : session.me && route()));
addEventListener("keydown", (event) => {
  if (event.key === "/" && !event.target.closest("input, textarea, select")) {
    event.preventDefault();
    main.querySelector("[data-first]")?.focus();
  }
});
document.documentElement.dataset.theme = localStorage.theme ?? "";
start();
