// The events that the reader has made active, and the weak or strong point that is chosen.

function element(name, className, ...content) {
  const made = document.createElement(name);
  if (className) made.className = className;
  made.append(...content);
  return made;
}

const stateWord = (state) => (state === null ? "undecided" : state ? "active" : "passive");

class WhatIf {
  constructor(section, nodes, positive) {
    this.positive = positive;
    this.events = nodes.filter((node) => node.kind === "event");
    this.top = new Occurrence({ node: nodes[0] });
    this.views = [];
    this.status = section.querySelector(".status");
    this.points = [...section.querySelectorAll(".point")];
    section.querySelector(".reset").addEventListener("click", () => this.reset());
    for (const button of section.querySelectorAll(".points .show-all")) {
      button.addEventListener("click", () => {
        const further = button.parentNode.querySelectorAll(".further");
        for (const item of further) item.classList.remove("further");
        further[0].firstChild.focus();
        button.remove();
      });
    }
    for (const button of this.points) {
      const members = new Set(JSON.parse(button.dataset.events).map((index) => nodes[index]));
      button.addEventListener("click", () => this.choose(button, members));
    }
  }

  reset() {
    this.show(new Set(this.events.filter((event) => event.hidden)));
  }

  toggle(event) {
    const active = new Set(this.states.active);
    if (!active.delete(event)) active.add(event);
    this.show(active);
  }

  // A weak point is active alone. A strong point is passive alone.
  choose(button, members) {
    if (button === this.chosen?.button) return this.reset();
    const weak = button.dataset.family === "weak";
    const active = new Set(this.events.filter((event) => members.has(event) === weak));
    this.show(active, { button, members, weak });
  }

  show(active, chosen = null) {
    this.states = new States(active);
    this.chosen = chosen;
    for (const button of this.points) {
      button.setAttribute("aria-pressed", button === chosen?.button);
    }
    const state = this.states.of(this.top);
    const verdict = element("strong", "", this.top.node.name, ` is ${stateWord(state)}`);
    verdict.dataset.state = stateWord(state);
    this.status.replaceChildren(verdict, ` ${this.cause()}.`);
    if (state === null) this.status.append(" The mixed loop has too many paths to follow here.");
    for (const view of this.views) view.update();
  }

  cause() {
    const { active } = this.states;
    if (this.chosen?.weak === false) {
      const held = [...this.chosen.members];
      return held.length
        ? `with ${listed(held)} passive and every other event active`
        : "even with every event active";
    }
    const events = [...active].filter((event) => !event.hidden);
    const ruledOut = this.events.filter((event) => event.hidden && !active.has(event));
    const cause = events.length ? `with ${listed(events)} active` : "with no event active";
    return ruledOut.length ? `${cause} and ${listed(ruledOut)} passive` : cause;
  }

  // Marks an element of the diagram or of the outline.
  paint(target, occurrence, control = target) {
    const state = this.states.of(occurrence);
    target.dataset.state = stateWord(state);
    target.classList.toggle("member", Boolean(this.chosen?.members.has(occurrence.node)));
    if (occurrence.node.kind === "event") control.setAttribute("aria-checked", state);
  }
}

function listed(events, most = 6) {
  const names = events.slice(0, most).map((event) => event.name);
  if (events.length > most) names.push(`${(events.length - most).toLocaleString("en")} more`);
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names[0];
}
