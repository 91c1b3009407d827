// The diagram: one sheet at a time, in a window that scrolls, drags and zooms.

const LEGIBLE_SCALE = 0.7;
const ZOOM_STEP = 1.25;

class Viewer {
  constructor(panel, whatIf, places) {
    this.whatIf = whatIf;
    this.window = panel.querySelector(".window");
    this.chooser = panel.querySelector("select");
    this.note = panel.querySelector(".viewer-note");
    this.sheets = [...panel.querySelectorAll(".sheet")];
    this.occurrences = [whatIf.top];
    for (const [parent, position] of places) {
      const above = this.occurrences[parent];
      this.occurrences.push(new Occurrence(above.node.inputs[position], above));
    }
    this.sheet = this.sheets[0];

    const onClick = (selector, act) => panel.querySelector(selector).addEventListener("click", act);
    onClick(".zoom-in", () => this.zoom(this.scale * ZOOM_STEP));
    onClick(".zoom-out", () => this.zoom(this.scale / ZOOM_STEP));
    onClick(".zoom-fit", () => this.fit(0));
    this.chooser?.addEventListener("change", () => this.open(this.sheets[this.chooser.value]));
    this.window.addEventListener("click", (event) => this.click(event));
    this.window.addEventListener("keydown", (event) => this.key(event));
    this.window.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    this.window.addEventListener("pointerdown", (event) => this.drag(event));
    addEventListener("beforeprint", () => this.sheets.forEach((sheet) => this.paint(sheet)));
    let width;
    new ResizeObserver(() => {
      const before = width;
      width = panel.clientWidth;
      if (width !== before && !this.zoomed) requestAnimationFrame(() => this.fit(LEGIBLE_SCALE));
    }).observe(panel);
    this.fit(LEGIBLE_SCALE);
  }

  update() {
    const members = this.whatIf.chosen?.members ?? new Set();
    const holds = (sheet) => this.groups(sheet).some(([, at]) => members.has(at.node));
    const holding = members.size ? this.sheets.filter(holds) : [];
    if (holding.length && !holding.includes(this.sheet)) this.open(holding[0]);
    else this.paint(this.sheet);
    const numbers = holding.map((sheet) => ({ name: this.sheets.indexOf(sheet) + 1 }));
    this.note.textContent = holding.length > 1 ? `Members are on sheets ${listed(numbers)}.` : "";
  }

  groups(sheet) {
    return [...sheet.querySelectorAll(".node")].map((g) => [g, this.occurrences[g.dataset.at]]);
  }

  paint(sheet) {
    for (const [group, occurrence] of this.groups(sheet)) {
      const body = group.querySelector(".body");
      this.whatIf.paint(group, occurrence, body);
      const { kind, name, label } = occurrence.node;
      if (kind !== "event") continue;
      body.setAttribute("role", "checkbox");
      body.setAttribute("aria-label", label ? `${label} (${name})` : name);
      body.setAttribute("tabindex", 0);
    }
  }

  open(sheet) {
    this.sheet.classList.remove("current");
    this.sheet = sheet;
    sheet.classList.add("current");
    if (this.chooser) this.chooser.value = this.sheets.indexOf(sheet);
    this.paint(sheet);
    this.fit(LEGIBLE_SCALE);
  }

  get picture() {
    return this.sheet.querySelector("svg");
  }

  // The whole width, and the whole height unless that takes a scale below `least`.
  fit(least) {
    const { width, height } = this.picture.viewBox.baseVal;
    const tallest = parseFloat(getComputedStyle(this.window).maxHeight) || Infinity;
    const across = (this.window.offsetWidth - 2) / width;
    this.zoom(Math.min(1, across, Math.max(least, (tallest - 3) / height)));
    this.zoomed = false;
    this.window.scrollTo(0, 0);
  }

  // The point (x, y) of the window stays where it is.
  zoom(scale, x = this.window.clientWidth / 2, y = this.window.clientHeight / 2) {
    const { left, top } = this.window.getBoundingClientRect();
    const before = this.picture.getBoundingClientRect();
    this.scale = Math.min(4, Math.max(0.1, scale));
    this.zoomed = true;
    const width = this.picture.viewBox.baseVal.width * this.scale;
    this.picture.style.setProperty("--width", `${Math.floor(width)}px`);
    const after = this.picture.getBoundingClientRect();
    const growth = after.width / before.width;
    this.window.scrollBy(
      after.left + (left + x - before.left) * growth - (left + x),
      after.top + (top + y - before.top) * growth - (top + y),
    );
  }

  wheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const { left, top } = this.window.getBoundingClientRect();
    this.zoom(this.scale * 0.998 ** event.deltaY, event.clientX - left, event.clientY - top);
  }

  drag(start) {
    this.dragged = false;
    if (start.pointerType !== "mouse" || start.button || start.target === this.window) return;
    const { scrollLeft, scrollTop } = this.window;
    const release = new AbortController();
    const move = ({ clientX, clientY }) => {
      const [dx, dy] = [clientX - start.clientX, clientY - start.clientY];
      this.dragged ||= Math.hypot(dx, dy) > 4;
      if (this.dragged) this.window.scrollTo(scrollLeft - dx, scrollTop - dy);
    };
    addEventListener("pointermove", move, { signal: release.signal });
    for (const type of ["pointerup", "pointercancel"]) {
      addEventListener(type, () => release.abort(), { signal: release.signal });
    }
  }

  click(event) {
    const link = event.target.closest("a");
    if (link) event.preventDefault();
    if (this.dragged && event.detail) return;
    if (link) this.follow(link);
    else this.press(event.target);
  }

  follow(link) {
    const sheet = document.getElementById(link.getAttribute("href").slice(1));
    this.note.textContent = sheet ? "" : "That sheet is not in this report.";
    if (!sheet) return;
    const { node } = this.occurrences[link.closest(".node").dataset.at];
    if (sheet !== this.sheet) this.open(sheet);
    const [group] = this.groups(sheet).find(
      ([g, at]) => at.node === node && !at.cut && !g.querySelector("a"),
    );
    const body = group.querySelector(".body");
    body.setAttribute("tabindex", -1);
    body.focus();
  }

  press(target) {
    const group = target.closest("[role=checkbox]")?.parentNode;
    if (group) this.whatIf.toggle(this.occurrences[group.dataset.at].node);
    return Boolean(group);
  }

  key(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "+" || event.key === "=") this.zoom(this.scale * ZOOM_STEP);
    else if (event.key === "-") this.zoom(this.scale / ZOOM_STEP);
    else if (event.key === "0") this.fit(0);
    else if (!([" ", "Enter"].includes(event.key) && this.press(event.target))) return;
    event.preventDefault();
  }
}
