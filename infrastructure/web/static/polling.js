// Keeping up with other writers, and with a search that is running.

import { isDragging } from "./dragging.js";
import { advanceDrafts } from "./drafts.js";
import { present } from "./editing.js";
import { mark, product, show } from "./page.js";
import { isWatching, watchSearch } from "./search.js";
import { askServer } from "./server.js";
import { inTurn, isBusy } from "./turns.js";

const PAUSE = 600;
const PAUSE_WHILE_SEARCHING = 150;

async function beat() {
  const [name, seen, wasWatching] = [product(), mark(), isWatching()];
  if (Number.isNaN(seen) || isBusy() || document.querySelector("#login[open]")) return;
  const query = new URLSearchParams(name === undefined ? {} : { product: name });
  const news = await askServer(`/pulse?${query}`);
  const isOvertaken = name !== product() || seen !== mark() || wasWatching !== isWatching();
  if (news.error || isOvertaken || isBusy() || isDragging()) return;

  const { search } = news;
  const reply = watchSearch(search?.reply && !wasWatching ? null : search);
  if (reply) {
    if (!reply.error) advanceDrafts(name, search.revision, reply.revision);
    await inTurn(() => present(reply));
  } else if (news.mark !== seen) {
    await inTurn(() => (name === undefined ? show() : showNews(query, seen)));
  }
}

async function showNews(query, seen) {
  const news = await askServer(`/news?${query}&since=${seen}`);
  await (news.error ? show() : present(news));
}

async function keepBeating() {
  try {
    await beat();
  } finally {
    setTimeout(keepBeating, isWatching() ? PAUSE_WHILE_SEARCHING : PAUSE);
  }
}

setTimeout(keepBeating, PAUSE);
// A browser slows the timers of a tab that is out of sight.
document.addEventListener("visibilitychange", () => document.hidden || beat());
