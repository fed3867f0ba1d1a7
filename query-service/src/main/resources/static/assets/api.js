/** Who is signed in, and the workspace that the pages are about. */
export const session = { me: null, workspace: "default" };

async function send(method, path, { params, body, headers, signal } = {}) {
  const query = new URLSearchParams(params);
  if (!query.has("workspace")) {
    query.set("workspace", session.workspace);
  }
  const request = {
    method,
    signal,
    headers: {
      "X-CSRF-Token": session.me?.csrfToken ?? "",
      "Content-Type": body instanceof Blob ? "application/octet-stream" : "application/json",
      ...headers,
    },
    body: body instanceof Blob || body === undefined ? body : JSON.stringify(body),
  };
  const response = await fetch(`${path}?${query}`, request).catch((error) => {
    throw error.name === "AbortError" ? error : new Error("Freshet cannot be reached.");
  });
  if (response.status === 401 && session.me) {
    location.reload();
  }
  if (!response.ok) {
    const { detail } = await response.json().catch(() => ({}));
    throw Object.assign(new Error(detail ?? `The server answered ${response.status}.`), { status: response.status });
  }
  return response;
}

export async function call(method, path, options) {
  const text = await (await send(method, path, options)).text();
  return text ? JSON.parse(text) : null;
}

export const get = (route, params, signal) => call("GET", `/v1/${route}`, { params, signal });

export const post = (route, body, options) => call("POST", `/v1/${route}`, { body, ...options });

/** Gives each server-sent event as `[name, data]`. */
export async function* events(route, body, signal) {
  const response = await send("POST", `/v1/${route}`, { body, signal, headers: { Accept: "text/event-stream" } });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unread = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const blocks = (unread + part.value).split("\n\n");
    unread = blocks.pop();
    for (const block of blocks) {
      const [, name, data] = block.match(/^event: (\w+)\ndata: (.*)$/s);
      yield [name, JSON.parse(data)];
    }
  }
}

/** Runs `step` now and again, while its page is open and in view. */
export async function poll(step, millis, signal) {
  while (!signal.aborted) {
    if (!document.hidden) {
      await step();
    }
    await new Promise((resume) => setTimeout(resume, millis));
  }
}
