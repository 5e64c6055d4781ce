// A dialog that shows what a search has found so far. It is drawn again for as long as that runs.

import { product, show } from "./page.js";
import { askServer } from "./server.js";
import { inTurn, isBusy } from "./turns.js";

const PAUSE = 300;
let isPressing = false;

function stop({ dataset }) {
  if (!dataset.searching) return;
  const body = new URLSearchParams({ search: dataset.searching });
  askServer(`/edit/stop?${new URLSearchParams({ product: product() })}`, { method: "POST", body });
}

setInterval(() => {
  // What is picked must not change between the press of the button and its release.
  if (!document.querySelector("dialog[open][data-searching]") || isBusy() || isPressing) return;
  inTurn(() => show(location.href, { selecting: true }));
}, PAUSE);

for (const name of ["pointerdown", "pointerup", "pointercancel"]) {
  document.addEventListener(name, () => (isPressing = name === "pointerdown"));
}

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-stops]")) stop(target.closest("dialog"));
});

document.addEventListener("close", ({ target }) => stop(target), { capture: true });
