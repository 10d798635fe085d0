// What the browser keeps for each case. The page works on without it, and says so.

import { byId, showing } from "./common.js";

const isChanges = (value) =>
  Object.getPrototypeOf(value ?? 0) === Object.prototype &&
  Object.values(value).every((one) => ["string", "number", "boolean"].includes(typeof one));
const isScenario = (entry) => Array.isArray(entry) && typeof entry[0] === "string" && isChanges(entry[1]);

const troubles = new Map();

function report(what, trouble) {
  troubles.set(what, trouble);
  const text = [...troubles.values()].join(" ").trim();
  Object.assign(byId("storage"), { hidden: !text, textContent: text });
}

/** The store is named, not passed, since a browser that blocks it throws at the very mention. */
function kept(store, what, isSound) {
  const key = () => `claimbound ${showing.case_key} ${what}`;
  const unkept = `The browser cannot keep your ${what}, so a reload will lose the latest.`;
  return {
    key,
    /** Undefined if nothing sound is kept. */
    read() {
      let text = null;
      try {
        text = window[store].getItem(key());
        if (text === null) return;
        const value = JSON.parse(text);
        if (isSound(value)) return value;
      } catch {
        if (text === null) return; // blocked, which is said when there is something to lose
      }
      report(what, `The ${what} that the browser kept are damaged, and could not be restored.`);
    },
    write(value) {
      const isEmpty = !Object.keys(value).length;
      try {
        if (isEmpty) window[store].removeItem(key());
        else window[store].setItem(key(), JSON.stringify(value));
        report(what, "");
      } catch {
        report(what, isEmpty ? "" : unkept);
      }
    },
  };
}

// The changes in force belong to one tab, so a new tab starts from the file.
export const keptChanges = kept("sessionStorage", "changes", isChanges);
export const keptScenarios = kept("localStorage", "scenarios", (value) => Array.isArray(value) && value.every(isScenario));
