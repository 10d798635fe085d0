// Naming, keeping, comparing and downloading scenarios.

import { ask, byId, listOfChanges, make, oneAtATime, send, withCode, working } from "./common.js";
import { keptScenarios } from "./keeping.js";

/** Call once the case is known. Returns a function that lists and compares the scenarios afresh. */
export function setUpScenarios(page) {
  let scenarios = new Map(keptScenarios.read());
  const notes = new Map(); // where each scenario says that it does not fit
  const named = () => Object.fromEntries(scenarios);

  const compare = oneAtATime(async (isSuperseded) => {
    const holder = byId("comparison");
    if (!scenarios.size) return holder.replaceChildren();
    holder.replaceChildren(working("Comparing"));
    try {
      const misfits = new Map((await ask("misfits", { scenarios: named() })).misfits);
      if (isSuperseded()) return;
      for (const [name, problems] of misfits) {
        notes.get(name).append(make("strong", {}, "Does not fit the case as it now stands. "), ...withCode(problems.join("\n")));
      }
      byId("misfits").textContent = misfits.size ? ` (${misfits.size} to mend)` : "";
      const fitting = [...scenarios].filter(([name]) => !misfits.has(name));
      const html = fitting.length ? (await ask("compare", { scenarios: Object.fromEntries(fitting) })).html : "";
      if (!isSuperseded()) holder.innerHTML = html;
    } catch (error) {
      holder.replaceChildren(...withCode(error.message));
    }
  });

  function keep() {
    keptScenarios.write([...scenarios]);
    list();
  }

  function list() {
    notes.clear();
    byId("misfits").textContent = "";
    const items = [...scenarios].map(([name, changes]) => {
      const remove = () => {
        scenarios.delete(name);
        keep();
        byId("scenario-name").focus();
      };
      notes.set(name, make("p", { className: "misfit" }));
      const row = make(
        "div",
        { className: "row" },
        make("span", {}, name),
        make("button", { onclick: () => page.replace(changes), ariaLabel: `Show ${name}` }, "Show"),
        make("button", { onclick: remove, ariaLabel: `Remove ${name}` }, "Remove"),
      );
      return make("li", {}, row, make("small", {}, listOfChanges(changes) || "No changes"), notes.get(name));
    });
    byId("scenarios").replaceChildren(...items);
    byId("download-scenarios").disabled = !scenarios.size;
    compare();
  }

  async function download(name, question, fileName) {
    const [button, status] = [byId(`download-${name}`), make("p", {}, working(`Preparing ${fileName}`))];
    if (button.ariaDisabled === "true") return;
    button.ariaDisabled = "true"; // unlike `disabled`, this keeps the focus
    byId("download-status").querySelectorAll(".misfit").forEach((old) => old.remove());
    byId("download-status").append(status);
    try {
      const href = URL.createObjectURL(await (await send(name, question)).blob());
      make("a", { href, download: fileName }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      status.remove();
    } catch (error) {
      status.className = "misfit";
      status.replaceChildren(...withCode(error.message));
    }
    button.ariaDisabled = "false";
  }

  byId("save-scenario").onsubmit = (event) => {
    event.preventDefault();
    scenarios.set(byId("scenario-name").value.trim() || "Unnamed", { ...page.changes });
    event.target.reset();
    keep();
  };
  // Or the next save in this tab would overwrite what another has saved.
  addEventListener("storage", ({ key }) => {
    if (key !== keptScenarios.key()) return;
    scenarios = new Map(keptScenarios.read());
    list();
  });
  byId("download-scenarios").onclick = () => download("scenarios", { scenarios: named() }, "scenarios.yaml");
  byId("download-certificate").onclick = () => download("certificate", { changes: page.changes }, "case.proof.json");
  byId("download-report").onclick = () => {
    const ending = byId("report-ending").value;
    download("report", { changes: page.changes, scenarios: named(), ending }, `report.${ending}`);
  };
  return list;
}
