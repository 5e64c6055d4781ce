// The sheet in the import dialog. Its controls have no names: each sets the fields that are sent.

const ROLE_FIELDS = "#layout select";
/** These may have several columns, so that choosing one more adds it. */
const SHARED_ROLES = ["model", "needs"];
const all = (selector) => [...document.querySelectorAll(selector)];
const tops = () => all("#cells select");
const ticks = () => all("#cells input");

/** How things stood before the latest run of choices at the top of one column. */
let before = null;

/** Turn a change of any control into the fields that say the same. */
export function correct(control) {
  const { elements } = control.form;
  // Letters and numbers that were chosen on a turned sheet mean something else on an upright one.
  const isPointing = control.matches("#cells *, #layout *, #sheet-fields input");
  if (isPointing && document.querySelector("#cells [data-turned]")) elements.transpose.value = "yes";
  if (control.matches("#cells select")) return chooseRole(control, elements);
  before = null;
  if (control.matches("#cells input")) tickRow(control, elements);
  if (control.name === "sheet") clearChoices(control);
  if (control.name === "transpose") clearChoices(control, elements.sheet);
}

export function clearChoices(...kept) {
  before = null;
  for (const field of all(`${ROLE_FIELDS}, #sheet-fields [name]`)) {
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
    before = {
      top,
      fields: all(ROLE_FIELDS).map((field) => [field, field.value]),
      columns: tops().map((each) => ({ ...each.dataset })),
      isAveraged: "averaged" in top.closest("table").dataset,
    };
  }
  for (const [field, value] of before.fields) choose(field, value);
  const own = top.dataset.header;
  const had = before.columns.find(({ header }) => header === own).role;
  const others = (wanted) =>
    before.columns
      .filter(({ role, header }) => role === wanted && header !== own)
      .map(({ header }) => header);
  const times = others("time");
  const give = (role, label) => choose(elements[`column-${role}`], label || "none");
  const sum = times.join("+");
  const rest = before.isAveraged && times.length > 1 ? `mean(${sum})` : sum;
  const withOwn = [...times, own].join("+");
  const formula = { "+": withOwn, mean: `mean(${withOwn})`, "/": `${rest}/${own}` }[top.value];

  if (top.value === had) return;
  const sharing = (role) => (SHARED_ROLES.includes(role) ? others(role) : []);
  if (had) give(had, sharing(had).join("+"));
  if (had === "time" || elements["column-time"].value.endsWith(`/${own}`)) give("time", rest);
  if (top.value) give(formula ? "time" : top.value, formula ?? [...sharing(top.value), own].join("+"));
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
  const places = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: shown.length - 1 };
  const next = shown[places[event.key]];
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
