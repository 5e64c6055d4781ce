// Moving about the Product view's table as in a spreadsheet.
//
// In a cell, letters are text. On the stage around the cells they are the page's keys: Enter or a
// click goes in, and Esc comes out.

import { fill, isInGrid, refuseTyping } from "./grid-clipboard.js";
import * as editing from "./grid-editor.js";
import { cursorCell, paint, placeOf, rowsInView, sizeColumns } from "./grid-paint.js";
import { currentGrid, hasEntries, table } from "./grid-rows.js";
import { saveAll, saveRow } from "./grid-saving.js";
import { selection } from "./marks.js";
import { hideNotice, tell } from "./notices.js";
import { focusStage, show, varied } from "./page.js";
import { inTurn } from "./turns.js";

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
/** The column in which a run of Tabs began, to which Enter returns. */
let runStart = null;
let isFollowing = false;
let isOpen = false;
/** Whether the focus was in a cell when last seen. Removing that cell tells nobody. */
let wasInside = false;

function go(grid, row, key, isExtending = false) {
  const left = grid.cursor.row;
  if (row !== left && grid.isBlank(left) && left.typed.size) saveRow(grid, left);
  grid.anchor = isExtending ? (grid.anchor ?? grid.cursor) : null;
  grid.cursor = { row, key };
  paint();
  cursorCell().focus({ preventScroll: true });
  cursorCell().scrollIntoView({ block: "nearest", inline: "nearest" });
  if (row !== left) follow(grid);
}

function step(grid, down, across, isExtending = false) {
  const within = (all, at) => all[Math.max(0, Math.min(at, all.length - 1))];
  const { row, key } = grid.cursor;
  if (down > 0 && grid.isBlank(row) && row.typed.size) saveRow(grid, row);
  const column = within(grid.columns, grid.columnAt(key) + across);
  runStart = null;
  go(grid, within(grid.rows, grid.rows.indexOf(row) + down), column.key, isExtending);
}

/** The card follows the cursor, and skips the rows that it has passed meanwhile. */
function follow(grid) {
  if (isFollowing) return;
  isFollowing = true;
  inTurn(() => {
    isFollowing = false;
    const task = grid.cursor.row?.id;
    if (!task || !isInGrid() || selection().at(-1) === task) return null;
    return show(varied({ task, via: "" }), { selecting: true });
  });
}

/** To the next cell that can be typed in. False at either end, where Tab leaves the grid. */
function tab(grid, way) {
  const { row, key } = grid.cursor;
  const open = (each) => grid.columns.filter((column) => grid.canType(each, column.key));
  const isAhead = (column) => way * (grid.columnAt(column.key) - grid.columnAt(key)) > 0;
  const nearest = (columns) => columns.at(way > 0 ? 0 : -1);
  const beside = nearest(open(row).filter(isAhead));
  if (!beside && way > 0 && grid.isBlank(row) && row.typed.size) saveRow(grid, row);
  const next = beside ? row : grid.rows[grid.rows.indexOf(row) + way];
  if (!next || !grid.url) return false;
  runStart = beside ? (runStart ?? key) : null;
  go(grid, next, (beside ?? nearest(open(next))).key);
  return true;
}

function finishLine(grid, way) {
  const { row, key } = grid.cursor;
  const start = runStart ?? key;
  // A new task cannot do without its time, so Enter goes on towards that.
  const lacksTime = grid.isBlank(row) && row.typed.size && !grid.isTimed(row);
  if (lacksTime && way > 0) {
    runStart = start;
    go(grid, row, key === "id" ? "name" : "time");
  } else {
    step(grid, way, grid.columnAt(start) - grid.columnAt(key));
  }
}

function edit(grid, isReplacing, isTouched) {
  const canType = grid.canType(grid.cursor.row, grid.cursor.key);
  if (canType) editing.openEditor(isReplacing, isTouched);
  else if (grid.url) refuseTyping(grid);
  return canType;
}

/** Esc takes back what the cell holds unsaved, and after that leaves the cells. */
function escape(grid) {
  const { row, key } = grid.cursor;
  hideNotice();
  if ((row.typed.get(key)?.state ?? "sending") === "sending") return focusStage();
  grid.discard(row, [key]);
  go(grid, grid.cursor.row, key);
}

/** Each of these says whether it has used the key. */
function keyInEditor(grid, { key, shiftKey }) {
  const isLeaving = key in STEPS && !shiftKey && (editing.isReplacing() || STEPS[key][0]);
  if (key === "F2") editing.toggleReplacing();
  else if (key === "Escape") editing.closeEditor(false);
  else if (key === "Enter" || key === "Tab" || isLeaving) editing.closeEditor(true);
  else return false;
  if (key === "Enter") finishLine(grid, shiftKey ? -1 : 1);
  if (key === "Tab") tab(grid, shiftKey ? -1 : 1);
  if (isLeaving) step(grid, ...STEPS[key]);
  return true;
}

function keyInCell(grid, { key, shiftKey, ctrlKey, metaKey }) {
  const [far, way] = [ctrlKey || metaKey, shiftKey ? -1 : 1];
  const all = grid.rows.length + grid.columns.length;
  const jumps = {
    Home: [far ? -all : 0, -all],
    End: [far ? all : 0, far ? -all : all],
    PageUp: [-rowsInView(), 0],
    PageDown: [rowsInView(), 0],
  };
  if (key === "Tab") return tab(grid, way);
  if (key in STEPS) step(grid, ...STEPS[key].map((by) => (far ? by * all : by)), shiftKey);
  else if (key in jumps) step(grid, ...jumps[key], shiftKey);
  else if (key === "Enter") finishLine(grid, way);
  else if (key === "Escape") escape(grid);
  else if (key === "F2") edit(grid, false);
  else if (key === "Backspace" && grid.url) edit(grid, true, true);
  else if (key === "Delete" && grid.url) fill(grid, "");
  else if (far && key.toLowerCase() === "a") selectAll(grid);
  else return false;
  return true;
}

function selectAll(grid) {
  go(grid, grid.rows[0], "id");
  grid.anchor = { row: grid.rows.at(-1), key: grid.columns.at(-1).key };
  paint();
}

function keyOnStage(grid, { key }) {
  if (!grid.cursor.row || !["Enter", "F2", "ArrowRight"].includes(key)) return false;
  go(grid, grid.cursor.row, grid.cursor.key);
  if (key === "F2") edit(grid, false);
  return true;
}

/** AltGr is reported as Ctrl and Alt together. */
function isText({ key, ctrlKey, altKey, metaKey }) {
  const isLetter = [...key].length === 1 || key === "Dead" || key === "Process";
  return isLetter && !metaKey && (!ctrlKey || altKey);
}

function onKey(event) {
  const isOnStage = event.target === table()?.parentElement;
  if (!event.key || event.isComposing || !(isOnStage || isInGrid())) return;
  const grid = currentGrid();
  const wasEditing = editing.editor();
  const handler = isOnStage ? keyOnStage : wasEditing ? keyInEditor : keyInCell;
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    editing.closeEditor(true, false);
    saveAll(grid);
    event.preventDefault();
  } else if (!event.altKey && handler(grid, event)) {
    event.preventDefault();
  } else if (handler === keyInCell && grid.url && isText(event)) {
    // The browser then types the key into the field that has taken the focus.
    if (!edit(grid, true)) event.preventDefault();
  } else if (!wasEditing) {
    return;
  }
  event.stopPropagation();
}

const cellOf = ({ target }) =>
  target === editing.editor() ? null : target.closest?.("#grid-rows :is(td, th)");

function onPointer(event) {
  const cell = cellOf(event);
  const isDrag = event.type === "mouseover";
  if (!cell || event.buttons !== 1 || (isDrag && (editing.editor() || !isInGrid()))) return;
  const { row, key } = placeOf(cell);
  event.preventDefault();
  // With Ctrl, a click adds a task to the selection, as in every view.
  if (event.ctrlKey || event.metaKey) return focusStage(false);
  editing.closeEditor(true);
  runStart = null;
  go(currentGrid(), row, key, isDrag || event.shiftKey);
}

function onClick(event) {
  const button = event.target.closest("#unsaved-cells button");
  if (button) {
    const grid = currentGrid();
    if (button.name === "save") saveAll(grid);
    else for (const { row, key } of grid.waiting()) grid.discard(row, [key]);
    go(grid, grid.cursor.row, grid.cursor.key);
  } else if (event.target.closest("#grid-rows") && !event.ctrlKey && !event.metaKey) {
    event.stopPropagation();
    follow(currentGrid());
  }
}

/** On a cell that cannot be typed in, it goes to the task's station, as in every view. */
function onDoubleClick(event) {
  const grid = event.target.closest("#grid-rows") && currentGrid();
  if (!grid || !grid.canType(grid.cursor.row, grid.cursor.key)) return;
  event.stopPropagation();
  if (!editing.editor()) editing.openEditor(false);
}

function onLeft() {
  editing.closeEditor(true);
  const words = ["What you typed is kept in the Product view's table."];
  // A little later, since going to another view clears the notice.
  if (isOpen && hasEntries()) setTimeout(() => tell("Some cells are not saved", words));
  isOpen = false;
}

function onShown() {
  if (!table()) return onLeft();
  isOpen = true;
  const grid = currentGrid();
  const isInside = isInGrid() || (wasInside && document.activeElement === document.body);
  grid.load(isInside || grid.entries().length > 0 || document.querySelector("#question[open]"));
  if (!isInside) {
    const row = grid.rows.find(({ id }) => id === selection().at(-1));
    if (row && row !== grid.cursor.row) [grid.cursor.row, grid.anchor] = [row, null];
  }
  if (grid.rows.length === 1 && grid.isBlank(grid.rows[0]) && !isInside) grid.cursor.key = "id";
  sizeColumns();
  paint();
  editing.reseatEditor();
  if (isInside && !editing.editor()) cursorCell()?.focus({ preventScroll: true });
}

for (const [type, listener] of Object.entries({
  keydown: onKey,
  mousedown: onPointer,
  mouseover: onPointer,
  click: onClick,
  dblclick: onDoubleClick,
  shown: onShown,
  focusin: () => (wasInside = isInGrid()),
  scroll: ({ target }) => target === table()?.parentElement && paint(),
})) {
  document.addEventListener(type, listener, { capture: true });
}
addEventListener("resize", paint);
