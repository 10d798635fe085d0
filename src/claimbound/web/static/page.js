// The page's state. Every figure and every sentence comes from the server, which escapes users' text.

import { ask, byId, listOfChanges, make, oneAtATime, showing, withCode } from "./common.js";
import { showControls } from "./controls.js";
import { Diagram } from "./diagram.js";
import { keptChanges } from "./keeping.js";
import { setUpScenarios } from "./scenarios.js";

const POLL_MS = 1000;
const PATIENCE_MS = 150;
const MOST_MATCHES = 12;

let nodes = new Map();
let chosen = null;
let collapsed = null;
let afterChange = () => {};
let compare = null;
let answering = null;
let isDrawn = false; // since the case was last read

const page = {
  changes: {},
  revision: 0,
  settled: () => answering,
  /** A value of undefined takes the change back. */
  set(path, value) {
    if (value === undefined) delete page.changes[path];
    else page.changes[path] = value;
    keptChanges.write(page.changes);
    changed();
  },
  replace(changes) {
    page.changes = { ...changes };
    keptChanges.write(page.changes);
    changed();
    loadControls();
  },
};
const diagram = new Diagram(byId("diagram"), choose);

/** This goes with the figures on show, so it changes when they do, and not when a control moves. */
function showInForce(changes, areApplied) {
  const count = Object.keys(changes).length;
  const some = count === 1 ? "1 change" : `${count} changes`;
  byId("in-force").classList.toggle("changed", count > 0);
  byId("in-force-count").textContent = !count ? "No changes." : areApplied ? `${some} in force: these are not the file's figures.` : `${some}, not applied.`;
  byId("in-force-list").textContent = listOfChanges(changes);
}

function showProblem(message) {
  document.body.classList.add("invalid");
  byId("problem").hidden = false;
  byId("problem").replaceChildren(...withCode(message));
  byId("verdict").hidden = true;
  byId("claim").textContent = "No figures";
  delete byId("claim").dataset.top;
  for (const id of ["caveats", "difference", "explanation", "figures"]) byId(id).replaceChildren();
  showInForce(page.changes, false);
}

const evaluate = oneAtATime(async (isSuperseded) => {
  document.body.ariaBusy = "true";
  const changes = { ...page.changes };
  const question = { changes, collapsed: [...(collapsed ?? [])], node: chosen };
  const slow = setTimeout(() => document.body.classList.add("waiting"), PATIENCE_MS);
  const reply = await ask("evaluate", question).catch((error) => error);
  // Restored changes may not fit, and the diagram is the way to their controls. Its figures are hidden.
  const bare = reply instanceof Error && !isDrawn && (await ask("evaluate", { ...question, changes: {} }).catch(() => null));
  clearTimeout(slow);
  if (!isSuperseded()) document.body.classList.remove("waiting");
  document.body.ariaBusy = String(isSuperseded());
  const drawn = reply instanceof Error ? bare : reply;
  if (drawn) diagram.show(drawn.svg, drawn.size, chosen, new Set(Object.keys(changes).map(ownerOf)));
  isDrawn ||= Boolean(drawn);
  if (reply instanceof Error) return showProblem(reply.message);
  showInForce(changes, true);
  document.body.classList.remove("invalid");
  byId("problem").hidden = true;
  Object.assign(byId("verdict"), { hidden: false, className: reply.verdict, textContent: reply.verdict_text });
  byId("claim").textContent = reply.claim;
  byId("claim").dataset.top = JSON.stringify(reply.top);
  byId("caveats").textContent = reply.caveats;
  byId("difference").textContent = Object.keys(changes).length ? reply.difference : "";
  byId("explanation").innerHTML = reply.explanation;
  byId("figures").innerHTML = reply.figures;
});

function ownerOf(path) {
  const words = path.split(".");
  while (words.length && !nodes.has(words.join("."))) words.pop();
  return words.join(".");
}

function changed() {
  page.revision += 1;
  answering = evaluate(); // first, so that the server works while the rest is done
  const entries = Object.entries(page.changes);
  byId("reset").disabled = !entries.length;
  const undo = (path) => page.replace(Object.fromEntries(entries.filter(([other]) => other !== path)));
  byId("changes").replaceChildren(
    ...entries.map(([path, value]) =>
      make(
        "li",
        { className: "row" },
        make("span", {}, `${path} = ${value}`),
        make("button", { onclick: () => undo(path), ariaLabel: `Undo ${path}` }, "Undo"),
      ),
    ),
  );
  afterChange();
}

const loadControls = oneAtATime(async (isSuperseded) => {
  const name = chosen;
  const reply = await ask("controls", { node: name }).catch(() => ({ controls: [] }));
  if (isSuperseded() || !nodes.has(name)) return;
  const { text, folds } = nodes.get(name);
  byId("node-title").textContent = text ? `${name}: ${text}` : name;
  byId("collapse").hidden = !folds;
  byId("collapse").textContent = collapsed.has(name) ? "Expand" : "Collapse";
  afterChange = showControls(byId("controls"), reply.controls, page);
});

async function choose(name, moveFocus) {
  if (name !== chosen) byId("controls").classList.remove("unfolded");
  chosen = name;
  showPanel("node-panel");
  await Promise.all([loadControls(), evaluate()]);
  if (moveFocus) byId("node-title").focus();
}

async function reveal(name) {
  const above = new Set([name]);
  for (const one of above) nodes.get(one).above.forEach((parent) => above.add(parent));
  above.delete(name);
  above.forEach((one) => collapsed.delete(one));
  byId("search").value = "";
  byId("matches").replaceChildren();
  await choose(name, true);
  diagram.centreOn(name);
}

function showPanel(id) {
  for (const tab of document.querySelectorAll("[data-panel]")) {
    tab.ariaPressed = String(tab.dataset.panel === id);
    byId(tab.dataset.panel).hidden = tab.dataset.panel !== id;
  }
}

function search() {
  const wanted = byId("search").value.trim().toLowerCase();
  const rank = ([name]) => (name.toLowerCase() === wanted ? 0 : name.toLowerCase().includes(wanted) ? 1 : 2);
  const matches = [...nodes].filter(([name, { text }]) => wanted && `${name} ${text}`.toLowerCase().includes(wanted));
  const items = matches
    .sort((one, other) => rank(one) - rank(other))
    .slice(0, MOST_MATCHES)
    .map(([name, { text }]) => make("li", {}, make("button", { onclick: () => reveal(name) }, `${name}: ${text}`)));
  byId("matches").replaceChildren(...items);
}

async function loadCase() {
  const outline = await ask("outline", { case_key: null });
  // Another case on this port starts afresh, with nothing of the last one's.
  if (showing.case_key && showing.case_key !== outline.case_key) return location.reload();
  if (!showing.case_key) {
    showing.case_key = outline.case_key;
    page.changes = keptChanges.read() ?? {};
    compare = setUpScenarios(page);
  }
  byId("settings").textContent = outline.settings && `The baseline has --set ${outline.settings}.`;
  isDrawn = false;
  nodes = new Map(outline.nodes);
  document.title = byId("title").textContent = outline.title || "claimbound";
  collapsed ??= new Set(outline.collapsed);
  if (!nodes.has(chosen)) chosen = outline.root;
  changed();
  loadControls();
  compare();
}

async function watch(shownVersion) {
  let version;
  try {
    ({ version } = await ask("version"));
    if (version !== shownVersion) await loadCase();
  } catch (error) {
    page.revision += 1;
    afterChange();
    byId("comparison").replaceChildren();
    showProblem(error.message);
  }
  setTimeout(watch, POLL_MS, version);
}

for (const tab of document.querySelectorAll("[data-panel]")) tab.onclick = () => showPanel(tab.dataset.panel);
byId("reset").onclick = () => page.replace({});
byId("zoom-in").onclick = () => diagram.zoom(1);
byId("zoom-out").onclick = () => diagram.zoom(-1);
byId("fit").onclick = () => diagram.fit();
byId("expand-all").onclick = () => {
  collapsed.clear();
  choose(chosen, false);
};
byId("collapse").onclick = () => {
  if (!collapsed.delete(chosen)) collapsed.add(chosen);
  choose(chosen, false);
};
byId("search").oninput = search;
byId("search").onkeydown = ({ key }) => key === "Enter" && byId("matches").querySelector("button")?.click();
watch();
