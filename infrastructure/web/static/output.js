// Printing a report, and saving an export.

import { tell, warn } from "./notices.js";
import { request } from "./server.js";

function print(url) {
  const report = open(url);
  if (report) report.addEventListener("load", () => report.print());
  else warn("Not printed", "The browser blocked the report's tab. Allow pop-ups for this page.");
}

async function save(url) {
  try {
    const response = await request(url, { headers: { Accept: "application/json" } });
    const about = response.headers.get("X-Export");
    if (!about) throw new Error((await response.json()).error);
    const { name, notes } = JSON.parse(about);
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: name }).click();
    URL.revokeObjectURL(href);
    tell(`Exported ${name}`, notes);
  } catch (error) {
    warn("Not exported", error.message);
  }
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-prints], a[download]");
  if (!link) return;
  event.preventDefault();
  link.closest("#output")?.close();
  ("prints" in link.dataset ? print : save)(link.href);
});
