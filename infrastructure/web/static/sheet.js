// The sheet in the import dialog. Its controls have no names: each sets the fields that are sent.

const ROLE_FIELDS = "#layout select";
const CHOICES = `${ROLE_FIELDS}, #sheet-fields [name]`;
const all = (selector) => [...document.querySelectorAll(`#import ${selector}`)];
const tops = () => all("#cells select");
const ticks = () => all("#cells input");

/** How things stood before the latest run of choices at the top of one column. */
let before = null;

/** Turn a change of any control into the fields that say the same. */
export function correct(control) {
  const { elements } = control.form;
  if (control.matches("#cells select")) return chooseRole(control, elements);
  before = null;
  if (control.matches("#cells input")) tickRow(control, elements);
  if (control.name === "sheet") clearChoices(control);
  if (control.name === "transpose") clearChoices(control, elements.sheet);
}

export function clearChoices(...kept) {
  before = null;
  for (const field of document.querySelectorAll(CHOICES)) {
    if (!kept.includes(field)) field.value = "";
  }
}

/** Once a control has been touched, it no longer follows its attributes. */
export function showReading() {
  for (const top of tops()) top.value = top.dataset.role;
  for (const tick of ticks()) tick.checked = tick.defaultChecked;
  if (ticks().includes(document.activeElement)) makeStop(document.activeElement);
}

function chooseRole(top, elements) {
  // The arrow keys pass through other roles on the way, which must keep their columns.
  if (before?.top !== top) {
    const fields = [...document.querySelectorAll(ROLE_FIELDS)].map((each) => [each, each.value]);
    before = { top, fields, roles: new Map(tops().map((each) => [each, each.dataset.role])) };
  }
  for (const [field, value] of before.fields) choose(field, value);
  const [had, own] = [before.roles.get(top), top.dataset.header];
  const others = (role) =>
    tops()
      .filter((each) => each !== top && before.roles.get(each) === role)
      .map((each) => each.dataset.header);
  const give = (role, headers) => choose(elements[`column-${role}`], headers.join("+") || "none");
  if (had && had !== top.value) give(had, others(had));
  if (top.value === "+") give("time", [...others("time"), own]);
  else if (top.value && top.value !== had) give(top.value, [own]);
}

function choose(field, value) {
  if (![...field.options].some((each) => each.value === value)) field.add(new Option(value, value));
  field.value = value;
}

function tickRow(tick, { rows, skip }) {
  const skipped = skip.value.toUpperCase().split(/[\s,]+/).filter(Boolean);
  const { label } = tick.dataset;
  if (!tick.checked) {
    skip.value = [...skipped, label].join(", ");
  } else if (skipped.includes(label)) {
    skip.value = skipped.filter((each) => each !== label).join(", ");
  } else {
    // Something else left the row out, which only a range that takes it in overrules.
    const shown = ticks();
    const isTicked = (each) => each.checked;
    const range = shown.slice(shown.findIndex(isTicked), shown.findLastIndex(isTicked) + 1);
    const unticked = range.filter((each) => !each.checked).map((each) => each.dataset.label);
    rows.value = `${range[0].dataset.label}:${range.at(-1).dataset.end}`;
    skip.value = [...new Set([...skipped, ...unticked])].join(", ");
  }
}

/** The rows are one stop for the Tab key. */
function makeStop(tick) {
  for (const each of ticks()) each.tabIndex = each === tick ? 0 : -1;
}

document.addEventListener("keydown", (event) => {
  if (!event.target.matches?.("#cells input")) return;
  const shown = ticks();
  const at = shown.indexOf(event.target);
  const next = shown[{ ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: shown.length - 1 }[event.key]];
  if (!next) return;
  event.preventDefault();
  makeStop(next);
  next.focus();
});

// A click on a column's header cell opens the choice above it.
document.addEventListener("click", ({ target }) => {
  const cell = target.closest("#cells .header td");
  const top = cell && tops()[cell.cellIndex - 1];
  top?.focus();
  top?.showPicker?.();
});
