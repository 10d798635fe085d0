// Naming, comparing and downloading scenarios.

import { ask, byId, make, oneAtATime, send, withCode } from "./common.js";

/** Returns a function that compares the scenarios afresh. */
export function setUpScenarios(page) {
  const scenarios = new Map();
  const named = () => Object.fromEntries(scenarios);

  const compare = oneAtATime(async (isSuperseded) => {
    const holder = byId("comparison");
    holder.replaceChildren();
    if (!scenarios.size) return;
    const reply = await ask("compare", { scenarios: named() }).catch((error) => error);
    if (isSuperseded()) return;
    if (reply instanceof Error) holder.replaceChildren(...withCode(reply.message));
    else holder.innerHTML = reply.html;
  });

  function list() {
    const items = [...scenarios].map(([name, changes]) => {
      const remove = () => {
        scenarios.delete(name);
        list();
        byId("scenario-name").focus();
      };
      return make(
        "li",
        { className: "row" },
        make("span", {}, name),
        make("button", { onclick: () => page.replace(changes), ariaLabel: `Show ${name}` }, "Show"),
        make("button", { onclick: remove, ariaLabel: `Remove ${name}` }, "Remove"),
      );
    });
    byId("scenarios").replaceChildren(...items);
    byId("download-scenarios").disabled = !scenarios.size;
    compare();
  }

  async function download(name, question, fileName) {
    const status = byId("download-status");
    status.textContent = `Preparing ${fileName}…`;
    try {
      const href = URL.createObjectURL(await (await send(name, question)).blob());
      make("a", { href, download: fileName }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      status.textContent = "";
    } catch (error) {
      status.replaceChildren(...withCode(error.message));
    }
  }

  byId("save-scenario").onsubmit = (event) => {
    event.preventDefault();
    scenarios.set(byId("scenario-name").value.trim() || "Unnamed", { ...page.changes });
    event.target.reset();
    list();
  };
  byId("download-scenarios").onclick = () => download("scenarios", { scenarios: named() }, "scenarios.yaml");
  byId("download-certificate").onclick = () => download("certificate", { changes: page.changes }, "case.proof.json");
  byId("download-report").onclick = () => {
    const ending = byId("report-ending").value;
    download("report", { changes: page.changes, scenarios: named(), ending }, `report.${ending}`);
  };
  return compare;
}
