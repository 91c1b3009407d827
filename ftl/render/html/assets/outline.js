// The folding outline. A row's inputs are made when it is unfolded.

const FIRST_ROWS = 24;
const FIRST_INPUTS = 60;
const ROWS_AT_ONCE = 400;
const MAX_INDENT = 24;

function operatorWord({ node, cut }) {
  if (cut) return cut === "standby" ? "TRUE" : "FALSE";
  if (node.kind === "atleast") return `${threshold(node)} of ${node.inputs.length}`;
  if (node.kind === "house") return node.value ? "TRUE" : "FALSE";
  return node.kind === "same" ? "=" : node.kind.toUpperCase();
}

function remarks({ node, input, cut }) {
  return [
    input.chance && `chance ${input.chance}`,
    cut ? `loop is cut: ${cut}` : node.state && `${node.state} system`,
    !cut && input.state && `as ${input.state}`,
    !cut && node.chance && `gate's chance ${node.chance}`,
    node.controllable && "controllable",
    node.kind === "house" && node.name && "house event",
  ].filter(Boolean);
}

class Outline {
  constructor(panel, whatIf) {
    this.whatIf = whatIf;
    this.tree = panel.querySelector("[role=tree]");
    this.note = panel.querySelector(".outline-note");
    this.items = new WeakMap(); // row → { occurrence, level }, or { parent, start, level }
    this.root = this.current = this.row(whatIf.top, 1);
    this.root.tabIndex = 0;
    this.tree.append(this.root);
    this.unfoldAll(FIRST_ROWS);
    this.tree.addEventListener("click", ({ target }) => {
      const row = target.closest(".row");
      if (row) this.press(row);
    });
    this.tree.addEventListener("keydown", (event) => this.key(event));
    panel.querySelector(".fold-all").addEventListener("click", () => {
      this.fold(this.root);
      this.note.textContent = "";
    });
    panel.querySelector(".unfold-all").addEventListener("click", () => {
      const done = this.unfoldAll(this.tree.childElementCount + ROWS_AT_ONCE);
      this.paint();
      this.note.textContent = done ? "" : "Some gates are still folded. Press again for more.";
    });
  }

  update() {
    this.note.textContent = "";
    if (this.whatIf.chosen) this.reveal(this.whatIf.chosen);
    this.paint();
  }

  paint(rows = this.tree.children) {
    for (const row of rows) {
      const { occurrence } = this.items.get(row);
      if (!occurrence) continue;
      this.whatIf.paint(row, occurrence);
      row.lastChild.textContent = row.dataset.state;
    }
  }

  blankRow(item, ...content) {
    const row = element("div", "row", ...content);
    row.setAttribute("role", "treeitem");
    row.setAttribute("aria-level", item.level);
    row.style.setProperty("--indent", Math.min(item.level - 1, MAX_INDENT));
    row.tabIndex = -1;
    this.items.set(row, item);
    return row;
  }

  row(occurrence, level) {
    const { node } = occurrence;
    const words = element("span", "words");
    if (level > MAX_INDENT + 1) words.append(element("small", "", `level ${level}`), " ");
    if (node.kind !== "event") words.append(element("b", "", operatorWord(occurrence)), " ");
    if (node.name) words.append(element("code", "", node.name), " ");
    if (node.label) words.append(element("bdi", "", node.label), " ");
    for (const remark of remarks(occurrence)) words.append(element("small", "", remark), " ");
    const parts = [element("span", "handle"), words, element("span", "state")];
    const row = this.blankRow({ occurrence, level }, ...parts);
    if (node.inputs.length && !occurrence.cut) row.setAttribute("aria-expanded", false);
    return row;
  }

  // The rows of some inputs, and a row that stands for the rest.
  inputRows(parent, level, start) {
    const { inputs } = parent.node;
    const members = this.whatIf.chosen?.members;
    const lastMember = members ? inputs.findLastIndex((to) => members.has(to.node)) : -1;
    const count = start ? ROWS_AT_ONCE : Math.max(FIRST_INPUTS, lastMember + 1);
    const end = Math.min(start + Math.min(count, ROWS_AT_ONCE), inputs.length);
    const rows = inputs.slice(start, end).map((to) => this.row(new Occurrence(to, parent), level));
    if (end < inputs.length) {
      const words = `Show more of the ${(inputs.length - end).toLocaleString("en")} further inputs`;
      rows.push(this.blankRow({ parent, start: end, level }, element("span", "more", words)));
    }
    return rows;
  }

  unfold(row) {
    const { occurrence, level } = this.items.get(row);
    const rows = this.inputRows(occurrence, level + 1, 0);
    row.setAttribute("aria-expanded", true);
    row.after(...rows);
    return rows;
  }

  fold(row) {
    if (row.ariaExpanded !== "true") return;
    const { level } = this.items.get(row);
    while (row.nextSibling && this.items.get(row.nextSibling).level > level) {
      row.nextSibling.remove();
    }
    row.setAttribute("aria-expanded", false);
    if (!this.current.isConnected) this.makeCurrent(row);
  }

  // Level by level, while there are fewer than `limit` rows. True if nothing wanted is left folded.
  unfoldAll(limit, wanted = () => true) {
    const rows = [...this.tree.children];
    for (const row of rows) {
      if (row.ariaExpanded !== "false" || !wanted(this.items.get(row).occurrence)) continue;
      if (rows.length >= limit) return false;
      rows.push(...this.unfold(row));
    }
    return true;
  }

  // Unfolds the way from the top to each member of a weak or strong point.
  reveal({ members, weak }) {
    const above = new Set(members);
    for (const node of above) for (const user of node.users) above.add(user);
    const { states, positive } = this.whatIf;
    this.fold(this.root);
    this.unfoldAll(
      ROWS_AT_ONCE,
      (at) => (!positive || states.of(at) === weak) && above.delete(at.node),
    );
    const shown = new Set([...this.tree.children].map((row) => this.items.get(row).occurrence?.node));
    const missing = [...members].filter((member) => !shown.has(member));
    this.note.textContent = missing.length ? `Still folded away: ${listed(missing)}.` : "";
  }

  makeCurrent(row) {
    this.current.tabIndex = -1;
    this.current = row;
    row.tabIndex = 0;
  }

  focus(row) {
    if (!row) return;
    this.makeCurrent(row);
    row.focus();
  }

  press(row) {
    const { occurrence, parent, level, start } = this.items.get(row);
    this.focus(row);
    if (!occurrence) {
      const rows = this.inputRows(parent, level, start);
      row.replaceWith(...rows);
      this.paint(rows);
      this.focus(rows[0]);
    } else if (occurrence.node.kind === "event") this.whatIf.toggle(occurrence.node);
    else if (row.ariaExpanded === "true") this.fold(row);
    else if (row.ariaExpanded === "false") this.paint(this.unfold(row));
  }

  parentOf(row) {
    const { level } = this.items.get(row);
    while (row && this.items.get(row).level >= level) row = row.previousSibling;
    return row;
  }

  key(event) {
    const row = event.target;
    const open = row.ariaExpanded;
    const action = {
      ArrowDown: () => this.focus(row.nextSibling),
      ArrowUp: () => this.focus(row.previousSibling),
      ArrowRight: () => (open === "false" ? this.press(row) : open && this.focus(row.nextSibling)),
      ArrowLeft: () => (open === "true" ? this.fold(row) : this.focus(this.parentOf(row))),
      Home: () => this.focus(this.root),
      End: () => this.focus(this.tree.lastChild),
      Enter: () => this.press(row),
      " ": () => this.press(row),
    }[event.key];
    if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }
}
