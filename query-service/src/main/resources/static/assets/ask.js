// The sign-in link carries its token in the fragment, which a browser never sends to a server.
const linked = new URLSearchParams(location.hash.slice(1)).get("token");
if (linked) {
  sessionStorage.setItem("token", linked);
  history.replaceState(null, "", location.pathname);
}

const form = document.querySelector("form");
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  show(await ask(form.question.value).catch(() => ({ answer: "Freshet cannot be reached." })));
});

async function ask(question) {
  const response = await fetch("v1/ask", {
    method: "POST",
    headers: { Authorization: `Bearer ${sessionStorage.getItem("token")}`, "Content-Type": "application/json" },
    body: JSON.stringify({ question }),
  });
  if (response.status === 401) return { answer: "Open the sign-in link that 'freshet up' printed." };
  const body = await response.json();
  return response.ok ? body : { answer: body.detail };
}

// Everything is set as text: none of it is ours to trust as markup.
function show({ answer, citations = [], notes = [] }) {
  document.querySelector("#answer").textContent = answer;
  document.querySelector("#notes").textContent = notes.join(" ");
  document.querySelector("#citations").replaceChildren(
    ...citations.map(({ title, section, source, id }) => {
      const item = document.createElement("li");
      item.textContent = `${[title, section].filter(Boolean).join(" > ")} (${source}/${id})`;
      return item;
    }),
  );
}
