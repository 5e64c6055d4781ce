// The progress of the optimiser, which runs beside the page.

import { product } from "./page.js";
import { askServer } from "./server.js";

const bar = document.getElementById("search");
let watched = null;

export const isWatching = () => watched !== null;

/** Takes the latest search, if any. Returns its reply, once, if it was seen running. */
export function watchSearch(search) {
  const reply = search?.id === watched ? search.reply : null;
  // A search that this page started may be over before it is first heard of.
  watched = search && !reply ? search.id : null;
  bar.hidden = !watched;
  if (watched) {
    const progress = bar.querySelector("progress");
    bar.querySelector("strong").textContent = search.title;
    bar.querySelector("span").textContent = search.standing;
    [progress.max, progress.value] = [search.limit, search.elapsed];
    const bound = document.querySelector(`#lower-bound[data-revision="${search.revision}"]`);
    if (bound) bound.textContent = search.lower_bound;
  }
  return reply;
}

bar.querySelector("button").addEventListener("click", () => {
  askServer(`/edit/stop?${new URLSearchParams({ product: product() })}`, { method: "POST" });
});
