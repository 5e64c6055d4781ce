// Selecting with the mouse, and searching as one types.

import { edit } from "./editing.js";
import { selection } from "./marks.js";
import { show, varied } from "./page.js";
import { inTurn } from "./turns.js";

function select(values) {
  inTurn(() => show(varied({ via: "", ...values() }), { selecting: true }));
}

function toggled(task) {
  const others = selection().filter((each) => each !== task);
  return selection().includes(task) ? others : [...others, task];
}

document.addEventListener("click", (event) => {
  const { target } = event;
  if (!target.closest("#line, #product") || target.closest("a, button")) return;
  const task = target.closest("[data-task]")?.dataset.task;
  const station = target.closest("[data-station]")?.dataset.station;
  const arc = target.closest("[data-unlinks] .precedence");
  if (task) {
    const isAdding = event.ctrlKey || event.metaKey || event.shiftKey;
    select(() => ({ task: isAdding ? toggled(task) : task, station }));
  } else if (station) {
    select(() => ({ task: [], station }));
  } else if (arc) {
    const { before, after } = arc.dataset;
    edit(arc.closest("[data-unlinks]").dataset.unlinks, { before, after });
  }
});

document.addEventListener("dblclick", ({ target }) => {
  if (target.closest("[data-task]") && !target.closest("a")) {
    inTurn(() => document.querySelector('[data-key="T"]')?.click());
  }
});

document.addEventListener("input", ({ target: field }) => {
  if (field.type !== "search") return;
  inTurn(() => {
    // Typing faster than the server answers skips the searches in between.
    if (field.value === (new URL(location).searchParams.get("q") ?? "")) return null;
    return show(varied({ q: field.value, task: field.value ? [] : selection() }));
  });
});
