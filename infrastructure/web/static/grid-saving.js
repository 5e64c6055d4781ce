// Sending cells. Each save waits its turn, so typing goes on while earlier ones are under way.

import { afterOwnEdits } from "./drafts.js";
import { present, send } from "./editing.js";
import { paint } from "./grid-paint.js";
import { mark, show } from "./page.js";
import { inTurn } from "./turns.js";

/** `begun` holds the revisions that the cells were typed on. */
function post(grid, url, cells, begun, mayAsk) {
  const data = new FormData();
  data.set("cells", new Blob([JSON.stringify(cells)]));
  const expected = Math.min(...begun.map((revision) => afterOwnEdits(grid.product, revision)));
  return send(url, data, expected, mayAsk);
}

/**
 * Saves entries as one change. A question that opened amid typing would swallow the keys, and take
 * an Enter for its answer. So without `mayAsk`, entries that raise one are held until Save.
 */
export function saveEntries(grid, entries, mayAsk = false) {
  const { url } = grid;
  if (entries.some(({ row }) => grid.isBlank(row))) grid.addBlank();
  for (const { entry } of entries) Object.assign(entry, { state: "sending", fault: "" });
  const isCurrent = ({ row, key, entry }) => row.typed.get(key) === entry;
  inTurn(async () => {
    const due = entries.filter(isCurrent);
    if (!due.length) return;
    const touched = [...new Set(due.map(({ row }) => row))];
    const [old, fresh] = [false, true].map((isNew) => touched.filter((row) => !row.id === isNew));
    const [rows, columns] = [[...old, ...fresh], [...new Set(due.map(({ key }) => key))]];
    const sent = new Set(due.map(({ entry }) => entry));
    const textOf = (entry) => (sent.has(entry) ? entry.text : null);
    const texts = rows.map((row) => columns.map((key) => textOf(row.typed.get(key))));
    const cells = { tasks: old.map(({ id }) => id), columns, rows: texts };
    const reply = await post(grid, url, cells, due.map(({ entry }) => entry.revision), mayAsk);
    try {
      reply?.added?.forEach((id, at) => grid.adopt(id, fresh[at]));
      if (reply?.stale) await show();
      else if (reply?.added || reply?.inquiry) await present(reply);
    } finally {
      const left = due.filter(isCurrent);
      if (reply?.added) for (const { row, key } of left) grid.discard(row, [key]);
      else keep(left, reply, rows[reply?.row]);
      paint();
    }
  });
}

function keep(entries, reply, blamed) {
  for (const { entry } of entries) {
    entry.state = "held";
    entry.question = reply?.question ?? entry.question;
    // The user has now been told what came in, and may send it again.
    if (reply?.stale) entry.revision = mark();
  }
  const inRow = entries.filter(({ row }) => row === blamed);
  const culprit = inRow.find(({ key }) => key === reply.column) ?? inRow[0] ?? entries[0];
  const overtaken = entries.filter(({ row, key, entry }) => row.texts[key] !== entry.stored);
  if (reply?.stale && overtaken.length) {
    for (const { row, key, entry } of overtaken) {
      entry.fault = `${reply.error} Task ${row.id} now has “${row.texts[key] ?? ""}”.`;
    }
  } else if (culprit && reply?.error) {
    culprit.entry.fault = reply.error;
  }
}

/** A new row goes whole, as one task. */
export const saveRow = (grid, row) => saveEntries(grid, grid.entries([row]));

export const saveAll = (grid) => saveEntries(grid, grid.waiting(), true);

/** Saves a block as one change: `{ pasted }` text or `{ rows }` of texts, over rows and columns. */
export function saveBlock(grid, rows, columns, block) {
  const [{ url }, begun] = [grid, mark()];
  inTurn(async () => {
    const tasks = rows.map((row) => row.id);
    if (tasks.includes(null)) tasks.length = tasks.indexOf(null);
    const cells = { tasks, columns: columns.map(({ key }) => key), ...block };
    const reply = await post(grid, url, cells, [begun], true);
    for (const id of reply?.added ?? []) grid.adopt(id);
    if (reply) await present(reply);
  });
}
