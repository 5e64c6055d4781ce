// Choosing or dropping a file, and showing how it is read after each correction.

import { openDialog } from "./dialogs.js";
import { morph } from "./morph.js";
import { warn } from "./notices.js";
import { request } from "./server.js";
import { clearChoices, correct, showReading } from "./sheet.js";

const TYPING_PAUSE = 250;
const PATCHED = ["layout", "preview"];
const picker = Object.assign(document.createElement("input"), { type: "file" });
let latest = 0;
let typing;

const importForm = () => document.querySelector("#import form");
const importButton = () => importForm().querySelector("footer .primary");

/** A copy, because a browser will not read a file again once it has been saved anew. */
async function hold(field, file) {
  const held = new DataTransfer();
  held.items.add(new File([await file.arrayBuffer()], file.name));
  field.files = held.files;
}

async function take(file) {
  const form = importForm();
  const dialog = form.closest("dialog");
  const title = `Import ${file.name}`;
  try {
    await hold(form.elements.file, file);
  } catch {
    warn("Not imported", `Cannot read ${file.name}. It may be a folder, or in use.`);
    return;
  }
  if (!dialog.open || form.querySelector("h2").textContent !== title) {
    for (const id of PATCHED) document.getElementById(id).replaceChildren();
  }
  form.querySelector("h2").textContent = title;
  if (!dialog.open) {
    openDialog(dialog);
    form.elements.cycle.focus();
  }
  await preview();
}

/** What is imported must be what was shown, so the button waits for the reading. */
function holdBack() {
  clearTimeout(typing);
  importButton().disabled = true;
  latest += 1;
  return latest;
}

async function preview() {
  const [form, turn] = [importForm(), holdBack()];
  try {
    const body = new FormData(form);
    const response = await request(form.dataset.preview, { method: "POST", body });
    if (!response.headers.get("Content-Type").includes("html")) {
      throw new Error((await response.json()).error);
    }
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
    if (turn !== latest) return;
    for (const id of PATCHED) morph(document.getElementById(id), fresh.getElementById(id));
    // Patching a list of choices may leave another of them selected.
    for (const list of form.querySelectorAll("select[name]")) list.value = body.get(list.name) ?? "";
    showReading();
    importButton().disabled = !("ready" in document.getElementById("preview").dataset);
  } catch (error) {
    warn("Not imported", error.message);
  }
}

document.addEventListener("click", ({ target }) => {
  if (!target.closest("#choose, #choose-again")) return;
  // Or choosing the same file again, after mending it, would not count as a change.
  picker.value = "";
  picker.click();
});

document.addEventListener("click", ({ target }) => {
  if (!target.closest("#start-again")) return;
  clearChoices();
  preview();
});

picker.addEventListener("change", () => take(picker.files[0]));

document.addEventListener("input", async ({ target: field }) => {
  if (!field.closest("#import") || field.name === "reason") return;
  holdBack();
  field.form.querySelector(".fault").replaceChildren();
  correct(field);
  if (field.files?.length) await hold(field, field.files[0]);
  typing = setTimeout(preview, field.type === "text" ? TYPING_PAUSE : 0);
});

document.addEventListener("stale", ({ target }) => target === importForm() && preview());

// One file's unit or cycle time must not be applied to the next.
document.addEventListener(
  "close",
  ({ target }) => target.id === "import" && !target.open && target.querySelector("form").reset(),
  { capture: true },
);

for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    if (!event.dataTransfer.types.includes("Files") || event.target.type === "file") return;
    // Or the browser would leave the workbench to show the file.
    event.preventDefault();
    document.getElementById("drop")?.classList.toggle("target", name === "dragover");
    const [file] = event.dataTransfer.files;
    if (name !== "drop" || !file) return;
    if (importForm()) take(file);
    else warn("Not imported", "Files are imported on the Start view, unless it is read-only.");
  });
}
