// The diagram: pan, zoom and choosing a node. The server draws it.

const ZOOM_STEP = 1.3;
const LEGIBLE_SCALE = 1.1;
const DRAG_THRESHOLD = 4;

const parsed = (markup) => new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;

export class Diagram {
  constructor(frame, onChoose) {
    this.frame = frame;
    this.size = [1, 1];
    this.view = null; // the centre, and pixels for each unit of the drawing
    this.listenToPointer(onChoose);
    this.listenToKeys(onChoose);
    new ResizeObserver(() => this.apply()).observe(frame);
  }

  show(markup, size, chosen, changed) {
    // Each node and link is a group that starts a line. Users' text cannot, since its < is escaped.
    const sources = markup.replace(/<\/svg>\s*$/, "").split(/\n(?=<g )/).slice(1);
    const shown = this.groups();
    const focused = shown.indexOf(document.activeElement);
    const isSameLayout = String(size) === String(this.size) && sources.length === shown.length;
    if (isSameLayout) {
      // Parsing and drawing only what changed keeps a slider smooth.
      const stale = [...sources.keys()].filter((k) => sources[k] !== this.sources[k]);
      const fresh = [...parsed(`<svg xmlns="http://www.w3.org/2000/svg">${stale.map((k) => sources[k]).join("")}</svg>`).children];
      stale.forEach((k, index) => shown[k].replaceWith(fresh[index]));
    } else {
      const svg = parsed(markup);
      svg.removeAttribute("role");
      svg.querySelector("title").remove();
      this.frame.replaceChildren(svg);
    }
    Object.assign(this, { size, sources });
    for (const node of this.nodes()) {
      if (!node.role) Object.assign(node, { tabIndex: 0, role: "button" });
      node.classList.toggle("chosen", node.dataset.node === chosen);
      node.classList.toggle("changed", changed.has(node.dataset.node));
    }
    if (!isSameLayout) {
      // The whole argument if it can be read at that size, and otherwise the chosen node.
      this.fit();
      if (this.view.scale < LEGIBLE_SCALE) this.centreOn(chosen);
    }
    this.groups()[focused]?.focus({ preventScroll: true });
  }

  groups() {
    return [...this.frame.querySelectorAll(":scope > svg > g")];
  }

  nodes() {
    return [...this.frame.querySelectorAll("[data-node]")];
  }

  fit() {
    const [width, height] = this.size;
    const scale = Math.min(this.frame.clientWidth / (width + 24), this.frame.clientHeight / (height + 24), 2);
    this.view = { x: width / 2, y: height / 2, scale };
    this.apply();
  }

  centreOn(name) {
    const box = this.nodes().find((node) => node.dataset.node === name)?.getBBox();
    if (!box) return;
    const scale = Math.max(this.view.scale, LEGIBLE_SCALE);
    // No further than the edges of the drawing.
    const within = (centre, whole, pixels) => {
      const half = Math.min(pixels / scale - 24, whole) / 2;
      return Math.min(Math.max(centre, half), whole - half);
    };
    const x = within(box.x + box.width / 2, this.size[0], this.frame.clientWidth);
    this.view = { x, y: within(box.y + box.height / 2, this.size[1], this.frame.clientHeight), scale };
    this.apply();
  }

  /** Zooms about a point given in pixels from the centre of the frame. */
  zoom(steps, right = 0, down = 0) {
    if (!this.view) return;
    const before = this.view.scale;
    this.view.scale = Math.min(Math.max(before * ZOOM_STEP ** steps, 0.005), 8);
    const shift = this.view.scale / before - 1;
    this.pan(right * shift, down * shift);
  }

  pan(right, down) {
    if (!this.view) return;
    this.view.x += right / this.view.scale;
    this.view.y += down / this.view.scale;
    this.apply();
  }

  apply() {
    if (!this.view) return;
    const { x, y, scale } = this.view;
    const [width, height] = [this.frame.clientWidth / scale, this.frame.clientHeight / scale];
    this.frame.firstChild?.setAttribute("viewBox", `${x - width / 2} ${y - height / 2} ${width} ${height}`);
  }

  listenToPointer(onChoose) {
    let press = null;
    this.frame.addEventListener("pointerdown", (event) => {
      const name = event.target.closest("[data-node]")?.dataset.node;
      press = { x: event.clientX, y: event.clientY, name, dragged: false };
      this.frame.setPointerCapture(event.pointerId);
    });
    this.frame.addEventListener("pointermove", ({ clientX: x, clientY: y }) => {
      if (!press || (!press.dragged && Math.hypot(x - press.x, y - press.y) < DRAG_THRESHOLD)) return;
      this.pan(press.x - x, press.y - y);
      press = { x, y, dragged: true };
    });
    this.frame.addEventListener("pointerup", () => {
      if (press?.name !== undefined) onChoose(press.name, false);
      press = null;
    });
    this.frame.addEventListener("pointercancel", () => (press = null));
    this.frame.addEventListener("wheel", (event) => {
      event.preventDefault();
      const { left, top, width, height } = this.frame.getBoundingClientRect();
      const steps = Math.max(-1, Math.min(1, -event.deltaY / 100));
      this.zoom(steps, event.clientX - left - width / 2, event.clientY - top - height / 2);
    }, { passive: false });
  }

  listenToKeys(onChoose) {
    this.frame.addEventListener("keydown", (event) => {
      const name = event.target.dataset.node;
      const choose = name === undefined ? undefined : () => onChoose(name, true);
      const action = {
        ArrowLeft: () => this.pan(-60, 0),
        ArrowRight: () => this.pan(60, 0),
        ArrowUp: () => this.pan(0, -60),
        ArrowDown: () => this.pan(0, 60),
        "+": () => this.zoom(1),
        "=": () => this.zoom(1),
        "-": () => this.zoom(-1),
        0: () => this.fit(),
        Enter: choose,
        " ": choose,
      }[event.key];
      if (!action || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      action();
    });
    // Tabbing to a node that is out of sight brings it into view.
    this.frame.addEventListener("keyup", (event) => {
      if (event.key !== "Tab" || event.target === this.frame) return;
      const [node, frame] = [event.target, this.frame].map((element) => element.getBoundingClientRect());
      const isHidden = node.left < frame.left || node.right > frame.right || node.top < frame.top || node.bottom > frame.bottom;
      if (isHidden) this.centreOn(event.target.dataset.node);
    });
  }
}
