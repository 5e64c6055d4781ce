// Opening and closing dialogs, and putting the server's questions to the user.

import { beginDraft } from "./drafts.js";
import { show } from "./page.js";
import { inTurn } from "./turns.js";

const question = document.getElementById("question");

export function openDialog(dialog) {
  const form = dialog.querySelector("form[id]");
  if (form) {
    form.reset();
    beginDraft(form);
  }
  dialog.querySelector(".fault")?.replaceChildren();
  dialog.showModal();
  document.activeElement.select?.();
}

/** Opens one that the server renders only when it is asked for. */
export async function fetchDialog(id) {
  await show(location.href, { selecting: true, dialog: id });
  const dialog = document.getElementById(id);
  if (dialog && !document.querySelector("dialog[open]")) openDialog(dialog);
}

/** Resolves to the fields that the chosen answer adds to the form, or to null. */
export function ask({ title, details, answers, asides, needs_reason }, reason) {
  const field = question.querySelector("input");
  question.querySelector("h2").textContent = title;
  question.querySelector("ul").replaceChildren(...details.map((words) => element("li", words)));
  // Enter gives the only answer. It must not choose between two sides of a conflict.
  const all = [...answers, ...asides];
  const buttons = all.map(({ label }, value) =>
    element("button", label, {
      value,
      ...(value < answers.length ? { className: "primary" } : { formNoValidate: true }),
    }),
  );
  const guard = answers.length > 1 ? [element("button", "", { hidden: true, disabled: true })] : [];
  question.querySelector(".answers").replaceChildren(...guard, ...buttons);
  field.value = reason;
  field.required = needs_reason;
  field.placeholder = needs_reason ? "Reason" : "Reason (optional)";
  question.returnValue = "";
  question.showModal();
  return new Promise((resolve) => {
    question.onclose = () => {
      const answer = all[question.returnValue];
      resolve(answer ? { ...answer.fields, reason: field.value } : null);
    };
  });
}

function element(name, textContent, properties = {}) {
  return Object.assign(document.createElement(name), { textContent, ...properties });
}

// The Enter that raised the question must not answer it by being held down.
question.addEventListener("keydown", (event) => {
  if (event.repeat && event.key === "Enter") event.preventDefault();
});

// A browser submits a form on Enter from a text field, but not from a list of choices.
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches?.("dialog select")) return;
  event.preventDefault();
  if (!event.target.form.querySelector(".primary:disabled")) event.target.form.requestSubmit();
});

document.addEventListener("click", ({ target }) => {
  target.closest("[data-closes], dialog [data-opens]")?.closest("dialog").close();
  const id = target.closest("[data-opens]")?.dataset.opens;
  if (!id) return;
  const dialog = document.getElementById(id);
  if (dialog) openDialog(dialog);
  else inTurn(() => fetchDialog(id));
});

document.addEventListener(
  "close",
  ({ target }) => target.open || target.querySelector("form[id]")?.reset(),
  { capture: true },
);
