// The field that opens in the cursor's cell.

import { cursorCell, paint } from "./grid-paint.js";
import { beginEntry, currentGrid, hasEntries } from "./grid-rows.js";
import { saveEntries, saveRow } from "./grid-saving.js";

let open = null;

export const editor = () => open?.field;

/** As in a spreadsheet: the arrows leave a text that replaces the old, and move within any other. */
export const isReplacing = () => Boolean(open?.isReplacing);

export function toggleReplacing() {
  open.isReplacing = !open.isReplacing;
}

export function openEditor(isReplacing) {
  const grid = currentGrid();
  const { row, key } = grid.cursor;
  // A text area, since a plain field would drop the line breaks of a name.
  const field = Object.assign(document.createElement("textarea"), {
    id: "cell-editor",
    rows: 1,
    wrap: "off",
    spellcheck: false,
    value: isReplacing ? "" : grid.text(row, key),
    ariaLabel: `${grid.columns[grid.columnAt(key)].title} of ${row.id ? `task ${row.id}` : "the new task"}`,
  });
  open = { field, grid, row, key, isReplacing, entry: beginEntry(), first: field.value };
  grid.anchor = null;
  paint();
  cursorCell().replaceChildren(field);
  field.focus();
  field.setSelectionRange(field.value.length, field.value.length);
  // Going to another window is no reason to store half a word.
  field.addEventListener("blur", () => document.activeElement === field || closeEditor(true));
}

/** Without `isSent`, the text that is kept waits to be saved with others. */
export function closeEditor(isKept, isSent = true) {
  if (!open) return;
  const { field, grid, row, key, entry, first, isReplacing } = open;
  open = null;
  if (document.activeElement === field) field.parentElement.focus({ preventScroll: true });
  // Outside the event, as the browser may be in the midst of removing it.
  queueMicrotask(() => (field.remove(), paint()));
  const isTouched = field.value !== first || (isReplacing && field.value !== grid.text(row, key));
  if (isKept && (isTouched || row.typed.get(key)?.fault)) {
    entry.text = field.value;
    if (isSent) enter(grid, row, key, entry);
    else row.typed.set(key, entry);
  }
}

/** An editor whose cell has gone from under it keeps its text, and does not store it there. */
export function rescueEditor() {
  if (open && open.field.parentElement !== cursorCell()) closeEditor(true);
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
  if (hasEntries() || open?.field.value !== open?.first) event.preventDefault();
});
