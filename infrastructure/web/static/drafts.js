// What has been typed and not yet saved. A draft outlives its form, and remembers the revision that
// it was begun on: sent with that one, it cannot overwrite a change that came in meanwhile.

const page = document.getElementById("page");
const drafts = new Map();
/** A product and a revision → the revision that an edit from this page made of it. */
const ownEdits = new Map();

const keyOf = (form) => `${form.action} ${form.id}`;

export const draftOf = (form) => drafts.get(keyOf(form));

/** Opening a dialog begins its draft, since the user decides on what the page shows then. */
export function beginDraft(form) {
  if (!draftOf(form)) {
    const { product, mark } = page.dataset;
    const revision = afterOwnEdits(product, Number(mark));
    drafts.set(keyOf(form), { product, revision, fields: new Map() });
  }
  return draftOf(form);
}

/** The user's own edits make none of their drafts stale. */
export function advanceDrafts(product, from, to) {
  if (to > from) ownEdits.set(`${product}@${from}`, to);
  for (const draft of drafts.values()) {
    if (draft.product === product && draft.revision === from) draft.revision = to;
  }
}

/** The page shows an edit a moment after it is stored, and typing may begin in between. */
export function afterOwnEdits(product, revision) {
  while (ownEdits.has(`${product}@${revision}`)) revision = ownEdits.get(`${product}@${revision}`);
  return revision;
}

/** Forget what was sent, but not what has been typed since. */
export function finishDraft(form, sent) {
  const typed = [...(draftOf(form)?.fields ?? [])];
  const later = typed.filter(([name, { value }]) => sent.get(name) !== value);
  forgetDraft(form);
  form.reset();
  if (later.length && form.isConnected && !form.closest("dialog")) {
    beginDraft(form).fields = new Map(later);
    restoreDrafts();
  }
}

export function restoreDrafts() {
  for (const form of page.querySelectorAll("form[id][method=post]")) {
    const fields = draftOf(form)?.fields ?? new Map();
    form.classList.toggle("draft", fields.size > 0);
    for (const [name, { value, stored }] of fields) {
      const field = form.elements.namedItem(name);
      // Its model or attribute may have been removed meanwhile.
      if (!field) continue;
      if (field.value !== value) field.value = value;
      field.classList.add("draft");
      if (storedValue(field) !== stored) field.parentElement.dataset.stored = storedValue(field);
    }
  }
}

const storedValue = (field) => field.defaultValue ?? field.querySelector("[selected]")?.text;

document.addEventListener("input", ({ target: field }) => {
  if (!field.form?.matches("[id][method=post]") || field.type === "checkbox") return;
  const { fields } = beginDraft(field.form);
  const stored = fields.get(field.name)?.stored ?? storedValue(field);
  fields.set(field.name, { value: field.value, stored });
  restoreDrafts();
});

function forgetDraft(form) {
  drafts.delete(keyOf(form));
  for (const element of [form, ...form.querySelectorAll(".draft, [data-stored]")]) {
    element.classList.remove("draft");
    delete element.dataset.stored;
  }
}

document.addEventListener("reset", ({ target }) => forgetDraft(target));

addEventListener("beforeunload", (event) => {
  if ([...drafts.values()].some((draft) => draft.fields.size)) event.preventDefault();
});
