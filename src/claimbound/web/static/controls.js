// The controls of one node. `page` holds the changes, and is told of each new one.

import { ask, make, oneAtATime, withCode, working } from "./common.js";

const STEPS = 200;
const CURVE_DELAY_MS = 400;

const logit = (chance) => Math.log(chance / (1 - chance));

/** Maps a slider's positions to rounded values and back. The two ends may be exactly 0 and 1. */
function scaleOf({ scale, low, high, ends }) {
  const forward = scale === "nines" ? logit : Math.log;
  const [from, to] = [forward(low), forward(high)];
  return {
    position: (value) => Math.max(0, Math.min(STEPS, (STEPS * (forward(value) - from)) / (to - from))),
    value(position) {
      const end = position === 0 ? ends[0] : position === STEPS ? ends[1] : null;
      if (end !== null) return end;
      const raised = Math.exp(from + ((to - from) * position) / STEPS);
      if (scale === "nines" && raised > 1) return Number((1 - (1 / (1 + raised)).toPrecision(2)).toFixed(15));
      const value = Number((scale === "nines" ? raised / (1 + raised) : raised).toPrecision(2));
      return scale === "count" ? Math.round(value) : value;
    },
  };
}

const written = (value) => (value > 0 && value < 0.01 ? value.toExponential() : String(value));

function numberControl(control, page, row) {
  const { path, label, factor, suffix } = control;
  // The slider moves in the unit that the field shows. A number typed with no unit is in the case's own.
  const scale = scaleOf({ ...control, low: control.low * factor, high: control.high * factor });
  const shown = (text) => (suffix && text.endsWith(suffix) ? Number(text.slice(0, -suffix.length).replaceAll(",", "")) : Number(text) * factor);
  const slider = make("input", { type: "range", min: 0, max: STEPS, ariaLabel: `${label} slider` });
  const field = make("input", { type: "text", ariaLabel: label, spellcheck: false, placeholder: control.text ? "" : "not stated" });
  const solveButton = make("button", { hidden: !control.solvable }, "What would it take?");
  const curveButton = make("button", { ariaExpanded: "false" }, "Curve");
  const answer = make("div", { className: "answer", role: "status" });
  const curve = make("div", { hidden: true });
  row.append(
    make("div", { className: "row" }, make("span", { className: "name" }, label), slider, field),
    make("div", { className: "row actions" }, solveButton, curveButton),
    answer,
    curve,
  );

  function display(text) {
    field.value = slider.ariaValueText = text;
    const value = text === control.text ? control.value * factor : shown(text);
    if (value >= 0) slider.value = scale.position(value);
  }
  const set = (text) => page.set(path, text === control.text ? undefined : text);
  slider.oninput = () => set((field.value = slider.ariaValueText = written(scale.value(Number(slider.value))) + suffix));
  field.onchange = () => {
    display(field.value.trim());
    set(field.value);
  };

  solveButton.onclick = async () => {
    const revision = page.revision;
    answer.replaceChildren(working("Solving"));
    const reply = await ask("solve", { changes: page.changes, path }).catch((error) => error);
    if (revision !== page.revision) return;
    if (reply instanceof Error) return answer.replaceChildren(...withCode(reply.message));
    answer.innerHTML = reply.html;
    if (reply.value === null) return;
    const use = () => {
      display(suffix ? reply.text : written(reply.value));
      set(field.value);
      field.focus();
    };
    answer.append(make("button", { onclick: use }, `Use ${reply.text}`));
  };

  function blankCurve() {
    const height = curve.offsetHeight; // so that the controls beneath do not jump
    const placeholder = make("div", {}, working("Drawing"));
    placeholder.style.minHeight = `${height}px`;
    curve.replaceChildren(placeholder);
  }
  const drawCurve = oneAtATime(async () => {
    await page.settled(); // the figure comes first
    if (curve.hidden || !curve.isConnected) return;
    const revision = page.revision;
    const reply = await ask("curve", { changes: page.changes, path }).catch((error) => error);
    if (revision !== page.revision) return;
    const src = `data:image/svg+xml,${encodeURIComponent(reply.svg)}`;
    curve.replaceChildren(...(reply instanceof Error ? withCode(reply.message) : [make("img", { src, alt: `The top figure against ${label}` }), reply.caveat]));
  });
  curveButton.onclick = () => {
    curveButton.ariaExpanded = String(curve.hidden);
    blankCurve();
    curve.hidden = !curve.hidden;
    drawCurve();
  };

  display(String(page.changes[path] ?? control.text));
  let timer;
  return () => {
    // Answers to an earlier state go at once, and an open curve is redrawn when the hand rests.
    answer.replaceChildren();
    clearTimeout(timer);
    if (curve.hidden) return;
    if (!curve.querySelector(".working")) blankCurve();
    timer = setTimeout(drawCurve, CURVE_DELAY_MS);
  };
}

function choiceControl({ path, label, value, options }, page, row) {
  const select = make("select", { ariaLabel: label }, ...options.map((option) => make("option", {}, option)));
  select.value = page.changes[path] ?? value;
  select.onchange = () => page.set(path, select.value === value ? undefined : select.value);
  const note = options.length > 1 ? "" : "No assumption is named to justify more.";
  row.append(make("label", { className: "row" }, make("span", { className: "name" }, label), select, note));
}

function strikeControl({ path, value }, page, row) {
  const box = make("input", { type: "checkbox", checked: page.changes[path] ?? value });
  box.onchange = () => page.set(path, box.checked === value ? undefined : box.checked);
  row.append(make("label", { className: "row" }, box, "Strike this out"));
}

/** Fills `holder`, and returns a function to call after every change. */
export function showControls(holder, controls, page) {
  const builders = { number: numberControl, choice: choiceControl, strike: strikeControl };
  const rows = controls.map(({ folds }) => make("div", { className: folds ? "control folds" : "control" }));
  const listeners = controls.map((control, index) => builders[control.control](control, page, rows[index]));
  const front = controls.filter(({ folds }) => !folds).length;
  const more = make("button", { id: "more", hidden: front === rows.length, ariaExpanded: String(holder.classList.contains("unfolded")) }, "More controls");
  more.onclick = () => (more.ariaExpanded = String(holder.classList.toggle("unfolded")));
  holder.replaceChildren(...rows.slice(0, front), more, ...rows.slice(front));
  const mark = () => rows.forEach((row, index) => row.classList.toggle("changed", controls[index].path in page.changes));
  mark();
  return () => {
    mark();
    listeners.forEach((listener) => listener?.());
  };
}
