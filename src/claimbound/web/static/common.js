// Talking to the server, and making elements.

export const byId = (id) => document.getElementById(id);

/** Strings among the children become text, never markup. */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const working = (words) => make("span", { className: "working" }, `${words}…`);

export const listOfChanges = (changes) => Object.entries(changes).map(([path, value]) => `${path} = ${value}`).join("; ");

/** A message as children for an element, with what is in backticks set as code. */
export const withCode = (message) => message.split(/`([^`]+)`/).map((text, k) => (k % 2 ? make("code", {}, text) : text));

/** The case on show. Every question names it, so that none is answered about another served on the same port. */
export const showing = { case_key: null };

/** Resolves to the response, or rejects with an Error whose message is fit to show. */
export async function send(name, question) {
  let response;
  try {
    response = await fetch(`api/${name}`, question && { method: "POST", body: JSON.stringify({ ...showing, ...question }) });
  } catch {
    throw new Error("The server is not answering. Is `claimbound serve` still running?");
  }
  if (response.ok) return response;
  const reply = await response.json().catch(() => ({ problems: [`The server failed (${response.status}).`] }));
  throw new Error(reply.problems.join("\n"));
}

export const ask = async (name, question) => (await send(name, question)).json();

/**
 * Wraps a request so that only one is under way at a time, and another follows if it was wanted
 * meanwhile. So replies come in order, and the last is always for the latest state.
 */
export function oneAtATime(request) {
  let running = null;
  let wanted = false;
  async function run() {
    try {
      while (wanted) {
        wanted = false;
        await request(() => wanted);
      }
    } finally {
      running = null;
    }
  }
  return () => {
    wanted = true;
    return (running ??= run());
  };
}
