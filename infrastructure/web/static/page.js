// Showing the page that an address names, without reloading.

import { restoreDrafts } from "./drafts.js";
import { applyMarks, clearMarks, reveal } from "./marks.js";
import { morph } from "./morph.js";
import { hideNotice } from "./notices.js";
import { request } from "./server.js";
import { inTurn } from "./turns.js";

const CHART_MARGIN = 36;
const page = document.getElementById("page");
/** The room that each view was last found to have for its chart. */
const rooms = new Map();
let drawnAt = location.href;

export const product = () => page.dataset.product;
/** The product's latest revision, as far as this page knows. */
export const mark = () => Number(page.dataset.mark);

/** This page's address with some values changed. An empty one is left out. */
export function varied(values) {
  const url = new URL(location);
  for (const [name, given] of Object.entries(values)) {
    url.searchParams.delete(name);
    for (const value of [given].flat()) if (value) url.searchParams.append(name, value);
  }
  return url;
}

/**
 * `push` adds a step for the Back button. `selecting` keeps the chart or list that is drawn.
 * `dialog` is the id of one that the server renders only when asked, and while it is open.
 */
export async function show(address = location.href, { push, selecting, dialog } = {}) {
  const url = new URL(address, location);
  const headers = { "X-Room": rooms.get(url.pathname) ?? "" };
  const open = url.href === drawnAt ? page.querySelector("dialog[open]") : null;
  headers["X-Dialog"] = dialog ?? open?.id ?? "";
  if (selecting && drawnAt === location.href) headers["X-Drawn"] = page.dataset.mark;
  const html = await (await request(url, { headers })).text();
  const fresh = new DOMParser().parseFromString(html, "text/html");
  const isElsewhere = url.href !== location.href;
  if (isElsewhere) history[push ? "pushState" : "replaceState"](null, "", url);
  drawnAt = url.href;
  document.title = fresh.title;
  clearMarks();
  const wasByKey = document.activeElement.matches(":focus-visible");
  morph(page, fresh.getElementById("page"));
  // The control that was just worked may have gone, or have nothing more to do.
  if (document.activeElement.matches("body, :disabled, a:not([href])")) focusStage(wasByKey);
  await settle(isElsewhere);
}

export function focusStage(isByKey = true) {
  document.getElementById("stage")?.focus({ preventScroll: true, focusVisible: isByKey });
}

export function start() {
  addEventListener("popstate", () => inTurn(goBack));
  document.addEventListener("click", followLink);
  document.addEventListener("submit", followForm);
  document.addEventListener("change", followChoice);
  let resizing;
  addEventListener("resize", () => {
    clearTimeout(resizing);
    resizing = setTimeout(() => inTurn(fitChart), 150);
  });
  inTurn(() => settle(true));
}

async function settle(isElsewhere) {
  restoreDrafts();
  document.dispatchEvent(new Event("shown"));
  page.querySelector("[data-varies]")?.reset();
  applyMarks();
  if (document.activeElement === document.body) focusStage(false);
  await fitChart();
  if (isElsewhere) reveal();
}

/** The server draws a chart to the size of its room, so that its text is never scaled down. */
async function fitChart() {
  const room = page.querySelector("[data-room]");
  if (!room) return;
  const zoom = getComputedStyle(room).getPropertyValue("--zoom");
  const sides = [room.offsetWidth, room.offsetHeight];
  const size = sides.map((side) => Math.floor((side - CHART_MARGIN) / zoom)).join("x");
  if (size === rooms.get(location.pathname)) return;
  rooms.set(location.pathname, size);
  if (size !== room.dataset.room) await show();
}

async function goBack() {
  await visit(location.href);
  reveal();
}

async function visit(address) {
  const [path, name] = [new URL(drawnAt).pathname, product()];
  await show(address, { push: true });
  if (path !== location.pathname || name !== product()) hideNotice();
  for (const form of page.querySelectorAll("form[method=get]")) form.reset();
  for (const field of page.querySelectorAll("input[type=search]")) field.value = field.defaultValue;
}

function followLink(event) {
  const link = event.target.closest("a[href]:not([target], [download])");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const { href } = link;
  inTurn(() => ("selects" in link.dataset ? show(href, { selecting: true }) : visit(href)));
}

function followChoice({ target: { form, name, value } }) {
  if (form?.matches("[data-varies]")) inTurn(() => show(varied({ [name]: value }), { push: true }));
}

function followForm(event) {
  if (event.target.method !== "get") return;
  event.preventDefault();
  const filled = [...new FormData(event.target)].filter(([, value]) => value);
  const address = `${event.target.action}?${new URLSearchParams(filled)}`;
  inTurn(() => visit(address));
}
