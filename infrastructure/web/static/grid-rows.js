// The rows of the Product view's table: what is stored, what has been typed, and the cursor.
//
// A row is `{ id, texts, typed }`. A new one has no id until it is stored. `typed` holds, by
// column, each entry that is not stored yet: `{ text, stored, revision, state, fault, question }`.
// Its state is "typed", "sending", or "held" after a refusal or a question.

import { mark, product } from "./page.js";

/** One for each product and revision that has been in view, so that typed text outlives a visit. */
const grids = new Map();

export const table = () => document.querySelector("#tasks[role=grid]");

const newRow = (id = null) => ({ id, texts: {}, typed: new Map() });

class Grid {
  product = product();
  columns = [];
  /** As they are shown. Where the grid can be edited, the last is the blank one. */
  rows = [];
  byId = new Map();
  /** Where to send edits, if anywhere. */
  url = undefined;
  cursor = { row: null, key: "name" };
  /** The other corner of a range. */
  anchor = null;
  #source = [];

  /** While cells are being worked on, rows keep their places, whatever the order and the search. */
  load(isSteady) {
    const { rows, shown } = document.getElementById("grid-data").dataset;
    const query = new URLSearchParams(location.search);
    const listing = ["q", "sort", "reverse"].map((name) => query.get(name)).join("\n");
    this.url = table().dataset.saves;
    const source = [listing, rows, shown, this.url];
    if (source.every((part, at) => part === this.#source[at])) return;
    const isKept = isSteady && listing === this.#source[0];
    this.#source = source;
    this.columns = [...table().tHead.rows[0].cells].map(({ dataset, className, textContent }) => ({
      key: dataset.column,
      holds: dataset.holds,
      title: textContent.trim(),
      isNumber: className === "number",
    }));
    const stored = this.#take(JSON.parse(rows));
    // A new row that still waits keeps its place too, ahead of any that were typed after it.
    const stays = (row) => stored.has(row) || (row.id === null && !this.isBlank(row));
    const kept = isKept ? this.rows.filter(stays) : [];
    const listed = new Set([...kept, ...JSON.parse(shown).map((id) => this.byId.get(id))]);
    const place = this.rows.indexOf(this.cursor.row);
    this.rows = [...new Set([...listed, ...this.rows.filter((row) => row.id === null)])];
    if (!this.url) this.rows = this.rows.filter((row) => row.id !== null);
    else if (this.rows.at(-1)?.id !== null) this.addBlank();
    this.#measure();
    if (!this.rows.includes(this.cursor.row)) {
      this.cursor.row = this.rows[Math.min(Math.max(place, 0), this.rows.length - 1)] ?? null;
    }
    if (this.columnAt(this.cursor.key) < 0) this.cursor.key = "name";
    if (!this.rows.includes(this.anchor?.row) || this.columnAt(this.anchor.key) < 0) {
      this.anchor = null;
    }
  }

  #take(rows) {
    return new Set(
      rows.map((texts) => {
        const row = this.byId.get(texts[0]) ?? newRow(texts[0]);
        row.texts = Object.fromEntries(this.columns.map(({ key }, at) => [key, texts[at]]));
        this.byId.set(row.id, row);
        return row;
      }),
    );
  }

  /** From all rows, so that no column changes its width as they scroll by. */
  #measure() {
    for (const column of this.columns) {
      const longest = (most, { texts }) => Math.max(most, texts[column.key]?.length ?? 0);
      column.letters = this.rows.reduce(longest, 0);
    }
  }

  addBlank() {
    this.rows.push(newRow());
  }

  /** A row that was new has been stored, or tasks have been pasted in before the blank one. */
  adopt(id, row = null) {
    const taken = row ?? newRow();
    if (!row) this.rows.splice(-1, 0, taken);
    taken.id = id;
    this.byId.set(id, taken);
  }

  isBlank = (row) => row.id === null && row === this.rows.at(-1);

  columnAt = (key) => this.columns.findIndex((column) => column.key === key);

  canType(row, key) {
    const isTyped = Boolean(this.url && this.columns[this.columnAt(key)].holds);
    return isTyped && (key !== "id" || row.id === null);
  }

  text = (row, key) => row.typed.get(key)?.text ?? row.texts[key] ?? "";

  /** A model with no time of its own takes the task's. */
  effective(row, { key, holds }) {
    return this.text(row, key) || (holds === "times" ? this.text(row, "time") : "");
  }

  /** Whether a new row has its time, or one for every model. */
  isTimed(row) {
    const models = this.columns.filter(({ holds }) => holds === "times");
    const hasAll = models.length > 0 && models.every(({ key }) => row.typed.has(key));
    return hasAll || row.typed.has("time");
  }

  /** The rows and the columns from the anchor to the cursor. */
  range() {
    const corners = [this.cursor, this.anchor ?? this.cursor];
    const between = (all, ends) => all.slice(Math.min(...ends), Math.max(...ends) + 1);
    const rows = corners.map(({ row }) => this.rows.indexOf(row));
    const columns = corners.map(({ key }) => this.columnAt(key));
    return { rows: between(this.rows, rows), columns: between(this.columns, columns) };
  }

  /** Every entry that is not stored, also of rows that the search hides. */
  entries(rows = [...this.byId.values(), ...this.rows.filter((row) => row.id === null)]) {
    const typed = rows.filter((row) => row.typed.size);
    return typed.flatMap((row) => [...row.typed].map(([key, entry]) => ({ row, key, entry })));
  }

  /** Those that wait for the user. */
  waiting = () => this.entries().filter(({ entry }) => entry.state !== "sending");

  /** Forget some of what was typed in a row; and the row too, if that was all there was to it. */
  discard(row, keys) {
    for (const key of keys) row.typed.delete(key);
    if (row.id !== null || row.typed.size || this.isBlank(row)) return;
    const at = this.rows.indexOf(row);
    this.rows.splice(at, 1);
    if (this.cursor.row === row) this.cursor.row = this.rows[at];
    this.anchor = null;
  }
}

/** The grid of the product and the revision in view. */
export function currentGrid() {
  const key = `${product()}@${new URLSearchParams(location.search).get("at") ?? ""}`;
  if (!grids.has(key)) grids.set(key, new Grid());
  return grids.get(key);
}

/** Sent with the revision that it was begun on, it cannot overwrite a change that came in since. */
export function beginEntry(row, key, text = "") {
  return { text, stored: row.texts[key], revision: mark(), state: "typed", fault: "" };
}

export const hasEntries = () => [...grids.values()].some((grid) => grid.entries().length);
