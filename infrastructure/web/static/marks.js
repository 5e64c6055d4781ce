// Classes that say what is selected and what has just moved. The charts know nothing of either.

const page = document.getElementById("page");
let moved = { tasks: [] };
let marked = [];

const marks = () => JSON.parse(page.dataset.marks ?? "{}");

export const selection = () => marks().selected ?? [];

/** The highlight lasts for as long as the page stays at this revision. */
export function noteMoved(tasks, revision) {
  moved = { tasks, product: page.dataset.product, revision: String(revision) };
}

export function clearMarks() {
  for (const [element, name] of marked) element.classList.remove(name);
  marked = [];
}

export function applyMarks() {
  const isFresh =
    moved.product === page.dataset.product &&
    moved.revision === page.dataset.mark &&
    !document.getElementById("past");
  const wanted = { moved: isFresh ? moved.tasks : [], ...marks() };
  const classes = Object.entries(wanted).map(([name, tasks]) => [name, new Set(tasks)]);
  for (const element of page.querySelectorAll("[data-task]")) {
    const task = element.getAttribute("data-task");
    for (const [name, tasks] of classes) if (tasks.has(task)) add(element, name);
  }
  for (const arc of page.querySelectorAll(".precedence")) {
    const ends = [arc.dataset.before, arc.dataset.after];
    if (ends.includes(wanted.selected.at(-1))) add(arc, "selected");
  }
  const station = page.querySelector("main").dataset.current;
  for (const element of page.querySelectorAll(`#stage [data-station="${station}"]`)) {
    add(element, "current");
  }
}

/** Scroll what is current into view. */
export function reveal() {
  const task = `[data-task="${CSS.escape(selection().at(-1) ?? "")}"]`;
  const onStage =
    page.querySelector("#stage .current, #stage [aria-current]") ??
    page.querySelector(`#stage ${task}`);
  const align = onStage && isFarOff(onStage) ? "center" : "nearest";
  onStage?.scrollIntoView({ block: align, inline: align });
  page.querySelector(`#panel ${task}`)?.scrollIntoView({ block: "nearest" });
}

function isFarOff(element) {
  const { left, right, top, bottom } = element.getBoundingClientRect();
  return right < 0 || bottom < 0 || left > innerWidth || top > innerHeight;
}

function add(element, name) {
  element.classList.add(name);
  marked.push([element, name]);
}
