// The field that opens in the cursor's cell.

import { cursorCell, paint } from "./grid-paint.js";
import { beginEntry, currentGrid, hasEntries } from "./grid-rows.js";
import { saveEntries, saveRow } from "./grid-saving.js";

let open = null;

export const editor = () => open?.field;

/** As in a spreadsheet, ← and → leave a text that replaces the old, and move within any other. */
export const isReplacing = () => Boolean(open?.isReplacing);

export function toggleReplacing() {
  open.isReplacing = !open.isReplacing;
}

/** With `isTouched`, it is stored even if nothing is typed into it. */
export function openEditor(isReplacing, isTouched = false) {
  const grid = currentGrid();
  const { row, key } = grid.cursor;
  const { title } = grid.columns[grid.columnAt(key)];
  // A text area, since a plain field would drop the line breaks of a name.
  const field = Object.assign(document.createElement("textarea"), {
    id: "cell-editor",
    rows: 1,
    wrap: "off",
    spellcheck: false,
    value: isReplacing ? "" : grid.text(row, key),
    ariaLabel: `${title} of ${row.id ? `task ${row.id}` : "the new task"}`,
  });
  open = { field, grid, row, key, isReplacing, isTouched, entry: beginEntry(row, key) };
  grid.anchor = null;
  paint();
  field.setSelectionRange(field.value.length, field.value.length);
  field.addEventListener("input", () => (open.isTouched = true));
  seat(field);
}

function seat(field) {
  field.onblur = null;
  cursorCell().replaceChildren(field);
  field.focus();
  // Going to another window is no reason to store half a word.
  field.onblur = () => document.activeElement === field || closeEditor(true);
}

/** Without `isSent`, the text that is kept waits to be saved with others. */
export function closeEditor(isKept, isSent = true) {
  if (!open) return;
  const { field, grid, row, key, entry, isTouched } = open;
  open = null;
  if (document.activeElement === field) field.parentElement.focus({ preventScroll: true });
  // Outside the event, as the browser may be in the midst of removing it.
  queueMicrotask(() => (field.remove(), paint()));
  if (isKept && (isTouched || row.typed.get(key)?.fault)) {
    entry.text = field.value;
    if (isSent) enter(grid, row, key, entry);
    else row.typed.set(key, entry);
  }
}

/** Columns come and go with the product's details. If its own has gone, the text is kept. */
export function reseatEditor() {
  if (!open || open.field.parentElement === cursorCell()) return;
  const { row, key } = currentGrid().cursor;
  if (row === open.row && key === open.key) seat(open.field);
  else closeEditor(true, false);
  paint();
}

/** The blank row waits until it is left. Any other is saved at once. */
export function enter(grid, row, key, entry) {
  const isUnderWay = row.typed.get(key)?.state === "sending";
  row.typed.set(key, entry);
  if (!isUnderWay && entry.text.trim() === (row.texts[key] ?? "")) grid.discard(row, [key]);
  else if (row.id !== null) saveEntries(grid, [{ row, key, entry }]);
  else if (!grid.isBlank(row)) saveRow(grid, row);
}

addEventListener("beforeunload", (event) => {
  if (hasEntries() || open?.isTouched) event.preventDefault();
});
