// Drawing the grid. Only the rows near the window exist, so a long list costs no more than a short.

import { currentGrid, table } from "./grid-rows.js";
import { selection } from "./marks.js";

/** On each side of the window: enough for a turn of the wheel, and for a short list to be whole. */
const SPARE_ROWS = 40;
/** In letters. */
const [LEAST_NAME, WIDEST] = [22, 16];
/** In rem. The margins leave room for a wide letter or the arrow of the sort. */
const [LETTER, MARGINS] = [0.52, 2.2];
const drawn = new WeakMap();
const shows = new WeakMap();

/** The row and the column of a cell's element. */
export function placeOf(cell) {
  const { key } = currentGrid().columns[cell.cellIndex];
  return { row: shows.get(cell.parentElement), key };
}

export function cursorCell() {
  const grid = currentGrid();
  return drawn.get(grid.cursor.row)?.cells[grid.columnAt(grid.cursor.key)];
}

const rowHeight = () => table().tHead.rows[0].getBoundingClientRect().height;

export const rowsInView = () => Math.floor(table().parentElement.clientHeight / rowHeight()) - 1;

export function paint() {
  if (!table()) return;
  const grid = currentGrid();
  const height = rowHeight();
  const top = Math.min(Math.floor(table().parentElement.scrollTop / height), grid.rows.length);
  const [first, last] = [top - SPARE_ROWS, top + rowsInView() + SPARE_ROWS];
  const { rows, columns } = grid.anchor ? grid.range() : { rows: [], columns: [] };
  const look = { selected: new Set(selection()), rows: new Set(rows), columns: new Set(columns) };
  const wanted = [];
  let next = 0;
  grid.rows.forEach((row, at) => {
    // The cursor's row holds the focus, so it stays when it is scrolled away.
    if ((at < first || at > last) && row !== grid.cursor.row) return;
    if (at > next) wanted.push(spacer((at - next) * height));
    wanted.push(paintRow(grid, row, at, look));
    next = at + 1;
  });
  if (next < grid.rows.length) wanted.push(spacer((grid.rows.length - next) * height));
  arrange(table().tBodies[0], wanted, drawn.get(grid.cursor.row));
  table().ariaRowCount = grid.rows.length + 1;
  paintUnsaved(grid);
}

export function sizeColumns() {
  const widths = currentGrid().columns.map(({ key, title, letters }) => {
    const needed = Math.max(Math.min(letters, WIDEST), Math.min(title.length, WIDEST));
    return (key === "name" ? LEAST_NAME : needed) * LETTER + MARGINS;
  });
  for (const [at, heading] of [...table().tHead.rows[0].cells].entries()) {
    if (heading.dataset.column !== "name") heading.style.width = `${widths[at]}rem`;
  }
  table().style.minWidth = `${widths.reduce((sum, width) => sum + width)}rem`;
}

/** Moving an element takes the focus from it, so the others are moved around `fixed`. */
function arrange(body, wanted, fixed) {
  const kept = new Set(wanted);
  for (const element of [...body.rows]) if (!kept.has(element)) element.remove();
  let next = body.firstChild;
  for (const element of wanted) {
    if (element === next || (element === fixed && fixed.parentElement === body)) {
      next = element.nextSibling;
    } else {
      body.insertBefore(element, next);
    }
  }
}

function spacer(height) {
  const element = Object.assign(document.createElement("tr"), { ariaHidden: "true" });
  element.style.height = `${height}px`;
  return element;
}

function paintRow(grid, row, at, look) {
  if (!drawn.has(row)) drawn.set(row, document.createElement("tr"));
  const element = drawn.get(row);
  shows.set(element, row);
  while (element.cells.length > grid.columns.length) element.lastChild.remove();
  while (element.cells.length < grid.columns.length) {
    const cell = document.createElement(element.cells.length ? "td" : "th");
    if (!element.cells.length) cell.scope = "row";
    element.append(Object.assign(cell, { tabIndex: -1 }));
  }
  set(element, "aria-rowindex", String(at + 2));
  set(element, "data-task", row.id);
  element.classList.toggle("selected", look.selected.has(row.id));
  grid.columns.forEach((column, index) => {
    const isInRange = look.rows.has(row) && look.columns.has(column);
    paintCell(grid, element.cells[index], row, column, isInRange);
  });
  return element;
}

function paintCell(grid, cell, row, { key, holds, isNumber }, isInRange) {
  const entry = row.typed.get(key);
  const isCurrent = row === grid.cursor.row && key === grid.cursor.key;
  const text = grid.text(row, key);
  const hint = text || entry ? "" : hintFor(grid, row, key, holds);
  const classes = { number: isNumber, current: isCurrent, usual: hint, typed: entry };
  set(cell, "class", Object.keys(classes).filter((name) => classes[name]).join(" ") || null);
  set(cell, "aria-selected", String(isCurrent || isInRange));
  set(cell, "aria-readonly", grid.url && !grid.canType(row, key) ? "true" : null);
  set(cell, "aria-invalid", entry?.fault ? "true" : null);
  set(cell, "aria-describedby", entry?.fault ? "cell-fault" : null);
  set(cell, "aria-label", key === "id" && !text ? "New task" : null);
  set(cell, "title", entry?.fault || (text.length > WIDEST ? text : null));
  const shown = text || hint;
  if (!cell.firstElementChild && cell.textContent !== shown) cell.textContent = shown;
}

function hintFor(grid, row, key, holds) {
  if (holds === "times") return grid.text(row, "time");
  if (row.id !== null) return "";
  if (key === "id") return "+";
  return key === "name" && !row.typed.size ? "Type or paste new tasks here" : "";
}

function paintUnsaved(grid) {
  const bar = document.getElementById("unsaved-cells");
  const waiting = grid.waiting();
  const message = waiting.length ? spellUnsaved(grid, waiting) : "";
  bar.hidden = !waiting.length;
  bar.classList.toggle("refused", waiting.some(({ entry }) => entry.fault));
  if (bar.firstElementChild.textContent !== message) bar.firstElementChild.textContent = message;
}

/** Of a refusal before a question, and of the cursor's cell before any other. */
function spellUnsaved({ cursor }, waiting) {
  const faults = waiting.filter(({ entry }) => entry.fault);
  const told = faults.length ? faults : waiting.filter(({ entry }) => entry.question);
  if (!told.length) return "Not saved yet.";
  const isHere = (each) => each.row === cursor.row && each.key === cursor.key;
  const { entry } = told.find(isHere) ?? told.at(-1);
  const lead = waiting.length > 1 ? `${waiting.length} cells are not saved` : "Not saved";
  if (entry.fault) return `${lead}. ${entry.fault}`;
  const { title, details } = entry.question;
  return `${lead} yet. ${title}${/[.?]$/.test(title) ? "" : "."} ${details[0] ?? ""}`;
}

function set(element, name, value) {
  if (value === null) element.removeAttribute(name);
  else if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}
