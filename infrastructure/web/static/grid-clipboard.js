// Copying a range of the grid, pasting into it, and clearing it.

import { closeEditor, editor, enter } from "./grid-editor.js";
import { paint } from "./grid-paint.js";
import { beginEntry, currentGrid, table } from "./grid-rows.js";
import { saveBlock } from "./grid-saving.js";
import { warn } from "./notices.js";

export const isInGrid = () => Boolean(document.activeElement?.closest("#grid-rows"));

/** Puts one text in every cell of the range that can be typed in. */
export function fill(grid, text) {
  const range = grid.range();
  if (range.rows.length === 1 && range.columns.length === 1) {
    const { row, key } = grid.cursor;
    if (grid.canType(row, key)) enter(grid, row, key, beginEntry(row, key, text));
    else refuseTyping(grid);
    return paint();
  }
  const rows = range.rows.filter((row) => row.id !== null);
  const columns = range.columns.filter(({ key }) => rows.length && grid.canType(rows[0], key));
  const texts = rows.map(() => columns.map(() => text));
  if (columns.length) saveBlock(grid, rows, columns, { rows: texts });
}

export function refuseTyping({ columns, columnAt, cursor: { key } }) {
  const why = key === "id" ? "A task keeps its id." : "It follows from other facts.";
  const { title } = columns[columnAt(key)];
  warn(`“${title}” cannot be typed in`, `${why} For the page's own keys, press Esc first.`);
}

/** Text that a spreadsheet would run as a formula gets an apostrophe, as in our CSV files. */
function copied(text) {
  const safe = /^\s*[=+@-]/.test(text) && Number.isNaN(Number(text)) ? `'${text}` : text;
  return /[\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""').replaceAll("\t", " ")}"` : safe;
}

document.addEventListener("copy", (event) => {
  if (!isInGrid() || editor()) return;
  const grid = currentGrid();
  const { rows, columns } = grid.range();
  const tasks = rows.filter((row) => row.id !== null || row.typed.size);
  const lines = tasks.map((row) => columns.map((column) => grid.effective(row, column)));
  // The whole table takes its header along.
  const isWhole = columns.length === grid.columns.length && rows.length === grid.rows.length;
  if (isWhole) lines.unshift(columns.map(({ title }) => title));
  const text = lines.map((line) => `${line.map(copied).join("\t")}\r\n`).join("");
  event.clipboardData.setData("text/plain", text);
  event.preventDefault();
});

document.addEventListener("paste", (event) => {
  const isOnStage = table()?.parentElement === document.activeElement;
  if (!isInGrid() && !isOnStage) return;
  const grid = currentGrid();
  const pasted = event.clipboardData.getData("text/plain");
  const single = pasted.replace(/\r?\n$/, "");
  const isBlock = /[\t\r\n]/.test(single);
  if (!grid.url || !pasted || (editor() && !isBlock)) return;
  event.preventDefault();
  closeEditor(false);
  if (isOnStage && grid.rows.length > 1) {
    return warn("Not pasted", "Go to the cell where it is to begin, and paste again.");
  }
  const range = grid.range();
  const model = range.columns.find(({ holds }) => holds === "times");
  if (!isBlock && !single.trim() && model) {
    const ways = "Type 0 if the model skips the task, or press Delete for the task's own time.";
    return warn("Not pasted", `A blank under “${model.title}” may mean two things. ${ways}`);
  }
  if (!isBlock) return fill(grid, single.replace(/^'(?=\s*[=+@-])/, ""));
  const rows = grid.rows.slice(grid.rows.indexOf(range.rows[0]));
  if (grid.waiting().some(({ row }) => row.id === null)) {
    return warn("Not pasted", "Save or discard the new task at the end first.");
  }
  const columns = grid.columns.slice(grid.columns.indexOf(range.columns[0]));
  saveBlock(grid, rows, columns, { pasted });
});
