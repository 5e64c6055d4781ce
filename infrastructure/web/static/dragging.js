// Dragging tasks to a station, and dragging from one task to another to link them.

import { edit } from "./editing.js";
import { selection } from "./marks.js";
import { mark, product } from "./page.js";
import { askServer } from "./server.js";

const SLACK = 5;
const EDGE = 36;
const ghost = document.getElementById("ghost");
let press = null;
let drag = null;

export const isDragging = () => drag !== null;

function moving(stage, task) {
  const tasks = selection().includes(task) ? selection() : [task];
  let [obstacles, warnings, names] = [{}, {}, {}];
  const query = new URLSearchParams([["product", product()], ...tasks.map((id) => ["task", id])]);
  askServer(`/obstacles?${query}`).then((reply) => {
    if (drag?.tasks !== tasks || reply.error) return;
    ({ obstacles, warnings, names } = reply);
    for (const station of stage.querySelectorAll("[data-station]")) {
      station.classList.toggle("ruled-out", station.dataset.station in obstacles);
    }
    hover();
  });
  // A drop on a task goes just before it, and one beside the tasks goes last. Unless the line is
  // manual, that holds only at the tasks' own station: elsewhere, others have to make room.
  const turns = new Map();
  for (const station of stage.querySelectorAll("[data-station]")) {
    const here = [...station.querySelectorAll("[data-task]")].map(({ dataset }) => dataset.task);
    if (tasks.every((id) => here.includes(id))) turns.set(station.dataset.station, here);
  }
  const isManual = "manual" in stage.dataset;
  function placeOf(target) {
    const { station } = target.closest("[data-station]").dataset;
    const [here, under] = [turns.get(station), target.dataset.task ?? ""];
    if (!here) return isManual ? { station, before: under } : { station };
    // They are just before the next task already, so a drop on that one means after it.
    const next = here.indexOf(under) + 1;
    const isNext = !tasks.includes(under) && tasks.every((id) => id === here[next - 2]);
    return { station, before: isNext ? (here[next] ?? "") : under };
  }
  const ordered = isManual ? [""] : [...turns.keys()].map((station) => `="${station}"`);
  const tasksThere = ordered.map((which) => `[data-station${which}] [data-task]`);
  return {
    tasks,
    targets: ["[data-station]", ...tasksThere].join(),
    explain(target) {
      const { station, before } = placeOf(target);
      if (tasks.includes(before)) return "";
      const turn = before ? `before task ${before}` : "as late as it can be";
      const to = `Move to ${names[station] ?? station}${before ? `, ${turn}` : ""}`;
      const move = turns.has(station) ? `Do it ${turn}` : to;
      return obstacles[station] ?? (station in warnings ? `${move}. ${warnings[station]}` : move);
    },
    drop(target, seen) {
      const place = placeOf(target);
      if (!tasks.includes(place.before)) edit(stage.dataset.moves, { task: tasks, ...place }, seen);
    },
  };
}

function linking(stage, before) {
  return {
    tasks: [before],
    targets: `#stage [data-task]:not([data-task="${CSS.escape(before)}"])`,
    explain: ({ dataset }) => `Link ${before} → ${dataset.task}`,
    drop: ({ dataset }, seen) => edit(stage.dataset.links, { before, after: dataset.task }, seen),
  };
}

function begin({ stage, task }, pointer) {
  drag = { stage, seen: mark(), ...("moves" in stage.dataset ? moving : linking)(stage, task) };
  const { tasks } = drag;
  for (const element of stage.querySelectorAll("[data-task]")) {
    element.classList.toggle("lifted", tasks.includes(element.dataset.task));
  }
  ghost.querySelector("strong").textContent =
    tasks.length > 1 ? `${tasks.length} tasks` : `Task ${task}`;
  ghost.hidden = false;
  // This gives the ghost's cursor everywhere, with no restyling of the chart at the drop.
  ghost.setPointerCapture(pointer);
  requestAnimationFrame(scrollAtEdges);
}

function hover() {
  const { x, y } = drag;
  const target = document.elementFromPoint(x, y)?.closest(drag.targets);
  drag.target?.classList.remove("target");
  target?.classList.add("target");
  drag.target = target;
  ghost.querySelector("span").textContent = target ? drag.explain(target) : "";
  ghost.classList.toggle("alarm", Boolean(target?.closest(".ruled-out")));
  const left = Math.min(x + 14, innerWidth - ghost.offsetWidth - 4);
  const top = Math.min(y + 14, innerHeight - ghost.offsetHeight - 4);
  ghost.style.translate = `${left}px ${top}px`;
}

function scrollAtEdges() {
  if (!drag) return;
  const { left, right, top, bottom } = drag.stage.getBoundingClientRect();
  const pull = (at, low, high) => Math.min(at - low - EDGE, 0) + Math.max(at - high + EDGE, 0);
  const [across, down] = [pull(drag.x, left, right), pull(drag.y, top, bottom)];
  if ((across || down) && drag.x <= right) {
    drag.stage.scrollBy(across / 2, down / 2);
    hover();
  }
  requestAnimationFrame(scrollAtEdges);
}

function end() {
  drag?.target?.classList.remove("target");
  for (const element of drag?.stage.querySelectorAll(".lifted, .ruled-out") ?? []) {
    element.classList.remove("lifted", "ruled-out");
  }
  ghost.hidden = true;
  press = drag = null;
}

document.addEventListener("pointerdown", ({ target, button, x, y }) => {
  const stage = document.querySelector("[data-moves], [data-links]");
  const task = target.closest("[data-task]")?.dataset.task;
  press = stage && task && button === 0 && !target.closest("a") ? { stage, task, x, y } : null;
});

document.addEventListener("pointermove", ({ x, y, pointerId }) => {
  if (!drag && press && Math.hypot(x - press.x, y - press.y) > SLACK) begin(press, pointerId);
  if (drag) {
    Object.assign(drag, { x, y });
    hover();
  }
});

document.addEventListener("pointerup", () => {
  const dropped = drag;
  end();
  if (!dropped) return;
  // The release is followed by a click, which must not change the selection.
  const swallow = (event) => event.stopPropagation();
  addEventListener("click", swallow, { capture: true });
  setTimeout(() => removeEventListener("click", swallow, { capture: true }));
  if (dropped.target) dropped.drop(dropped.target, dropped.seen);
});

document.addEventListener("pointercancel", end);

addEventListener(
  "keydown",
  (event) => {
    if (!drag) return;
    event.stopPropagation();
    if (event.key === "Escape") end();
  },
  { capture: true },
);
