// The keyboard. A key works the control that names it in `data-key`, so the two cannot disagree.

import { lettersWork } from "./letters.js";
import { hideNotice } from "./notices.js";
import { focusStage } from "./page.js";
import { isBusy, whenIdle } from "./turns.js";

const ALIASES = { "Control+Y": "Control+Shift+Z" };
const TYPED_IN = "input:not([type=checkbox], [type=radio]), textarea, select";
let backlog = Promise.resolve();
let waiting = 0;

function nameOf({ key, code, ctrlKey, metaKey, shiftKey }) {
  // On a Cyrillic or Korean layout, go by where the key is. On AZERTY, digits need Shift.
  const isForeign = /^[^\0-\x7f]$/.test(key) && code.startsWith("Key");
  const base = isForeign ? code.slice(3) : key.length === 1 ? key.toUpperCase() : key;
  const isShifted = shiftKey && /^[A-Z]/.test(base);
  const name = `${ctrlKey || metaKey ? "Control+" : ""}${isShifted ? "Shift+" : ""}${base}`;
  return ALIASES[name] ?? name;
}

const isChord = ({ ctrlKey, metaKey }) => ctrlKey || metaKey;
const isInDialog = () => document.querySelector("dialog[open]") !== null;

function controlFor(name) {
  const controls = [...document.querySelectorAll(`[data-key="${CSS.escape(name)}"]`)];
  return controls.find((control) => !control.closest("#search[hidden]"));
}

function work(name) {
  const control = controlFor(name);
  if (control?.matches("input")) {
    control.focus();
    control.select();
  } else if (control?.matches("select")) {
    control.selectedIndex = (control.selectedIndex + 1) % control.length;
    control.dispatchEvent(new Event("change", { bubbles: true }));
  } else {
    control?.click();
  }
}

function workLater(name) {
  waiting += 1;
  backlog = backlog.then(whenIdle).then(() => {
    waiting -= 1;
    if (!isInDialog()) work(name);
  });
}

/** The key's meaning for the page, or null if it belongs to the field that is being typed in. */
function fromField(field, name) {
  if (name === "Escape" || (name === "Enter" && !field.form)) {
    if (field.form?.matches("[data-inline]")) field.form.reset();
    field.blur();
    focusStage();
    return null;
  }
  if (name === "Control+Enter") field.form?.requestSubmit();
  if (field.type === "search") {
    if (name === "ArrowDown") return "N";
    if (name === "ArrowUp") return "P";
  }
  if (field.form?.matches("[data-varies]") && name.startsWith("Control")) return name;
  const hasNothingToUndo = field.form?.method === "post" && !field.matches(".draft");
  return name === "Control+P" || (/^Control.*Z$/.test(name) && hasNothingToUndo) ? name : null;
}

document.addEventListener("keydown", (event) => {
  if (!event.key || event.altKey || event.isComposing || isInDialog()) return;
  const { target } = event;
  if (event.key.length === 1 && event.key !== " " && !isChord(event) && !lettersWork()) return;
  let name = nameOf(event);
  if (name === "Escape") hideNotice();
  if (name === " " && target.matches("[role=checkbox]")) {
    event.preventDefault();
    target.click();
    return;
  }
  if (target.matches(TYPED_IN)) {
    // Or Escape would empty a search field.
    if (name === "Escape") event.preventDefault();
    name = fromField(target, name);
  }
  if (!name) return;
  const isKnown = Boolean(controlFor(name));
  if (isKnown) event.preventDefault();
  if (!isBusy() && !waiting) work(name);
  else if (!event.repeat) workLater(name);
});
