// Sending an edit, and showing what came of it.

import { ask, fetchDialog } from "./dialogs.js";
import { advanceDrafts, draftOf, finishDraft } from "./drafts.js";
import { noteMoved, reveal } from "./marks.js";
import { hideNotice, tell, warn } from "./notices.js";
import { focusStage, mark, product, show, varied } from "./page.js";
import { watchSearch } from "./search.js";
import { askServer } from "./server.js";
import { inTurn } from "./turns.js";

/** Forms that are on their way, which a double click must not send twice. */
const sending = new Set();

/** An edit that no form stands for. Each of `fields` is a value or a list of them. */
export function edit(url, fields, expected = mark()) {
  const data = new FormData();
  for (const [name, given] of Object.entries(fields)) {
    for (const value of [given].flat()) data.append(name, value);
  }
  return inTurn(async () => {
    const reply = await send(url, data, expected);
    if (reply) await present(reply);
  });
}

export async function present(reply) {
  if (reply.error) {
    warn("Not saved", reply.error);
    if (reply.stale) await show();
  } else if (reply.search) {
    watchSearch(reply.search);
  } else if (reply.inquiry) {
    // The keys are to work on the line afterwards, and not in the field that was typed in.
    focusStage(false);
    await fetchDialog(reply.inquiry);
  } else {
    noteMoved(reply.moved, reply.revision);
    if (reply.notices.length) tell(reply.title, reply.notices);
    const next = reply.select ? varied({ task: reply.select, station: "" }) : location.href;
    await show(reply.goto ?? next, { push: Boolean(reply.goto) });
    if (reply.select) reveal();
    document.dispatchEvent(new CustomEvent("reply", { detail: reply }));
    if (reply.dialog && !document.querySelector("dialog[open]")) await fetchDialog(reply.dialog);
  }
}

/**
 * Resolves to the server's reply, or to null if the user declines its question. Without `mayAsk`,
 * the question is the reply.
 */
export async function send(url, data, expected, mayAsk = true) {
  const reason = document.getElementById("reason");
  hideNotice();
  // The Start page shows many products, so each of its forms names its own revision.
  if (!data.has("expected")) data.set("expected", expected);
  data.set("reason", data.get("reason") || reason?.value || "");
  for (;;) {
    const reply = await askServer(url, { method: "POST", body: data });
    if (!reply.question) {
      if (reason && !reply.error) reason.value = "";
      if (reply.revision && !reply.goto) advanceDrafts(product(), expected, reply.revision);
      return reply;
    }
    if (!mayAsk) return reply;
    const answer = await ask(reply.question, data.get("reason"));
    if (!answer) return null;
    for (const [name, value] of Object.entries(answer)) data.set(name, value);
  }
}

async function submit(form, url, data) {
  const draft = draftOf(form);
  const reply = await send(url, data, draft?.revision ?? mark());
  if (!reply) return;
  if (!reply.error) form.closest("dialog")?.close();
  try {
    await present(reply);
  } finally {
    if (!reply.error) finishDraft(form, data);
  }
  // The user has now been told what came in, and may send the draft again.
  if (reply.stale && draft) draft.revision = mark();
  if (reply.stale) form.dispatchEvent(new Event("stale", { bubbles: true }));
  if (!reply.error && "inline" in form.dataset) focusStage();
}

/** A sparse form sends only what was typed, so the rest keeps every digit that it has. */
function fieldsOf(form, button) {
  const data = new FormData(form, button);
  if ("sparse" in form.dataset) {
    for (const { name, type } of form.elements) {
      if (type !== "hidden" && !draftOf(form)?.fields.has(name)) data.delete(name);
    }
  }
  return data;
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post") return;
  event.preventDefault();
  if (sending.has(form)) return;
  // A field may show a time rounded, so Enter in one that was not touched must not store that.
  if ("inline" in form.dataset && !draftOf(form)) return focusStage();
  sending.add(form);
  const [url, data] = [form.action, fieldsOf(form, event.submitter)];
  inTurn(() => submit(form, url, data).finally(() => sending.delete(form)));
});
