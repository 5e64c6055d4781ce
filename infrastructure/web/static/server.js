// Requests to the workbench, and the banner that shows when it cannot be reached.

const GONE =
  "The workbench does not answer. Start it again with “linewright serve”; what you typed is kept.";
const SLOW = 400;
const banner = document.getElementById("offline");
/** For so long after a key or a click, a request counts as the user's and keeps a login alive. */
const ATTENTION = 10_000;
let pending = 0;
let touched = -Infinity;

for (const type of ["keydown", "pointerdown", "wheel"]) {
  addEventListener(type, () => (touched = performance.now()), { capture: true, passive: true });
}

export class Unreachable extends Error {}

export async function request(url, options = {}) {
  const slow = setTimeout(() => document.body.classList.add("slow"), SLOW);
  pending += 1;
  let response;
  try {
    const unattended = performance.now() - touched > ATTENTION && { "X-Unattended": "yes" };
    response = await fetch(url, { ...options, headers: { ...options.headers, ...unattended } });
  } catch {
    fail(GONE);
  } finally {
    clearTimeout(slow);
    pending -= 1;
    if (!pending) document.body.classList.remove("slow");
  }
  if (response.status === 401 && document.getElementById("login")) {
    document.dispatchEvent(new Event("locked"));
    throw new Unreachable("Your login had ended. Try it again.");
  }
  if (response.status === 401) {
    fail("The workbench was restarted. Open the address that it printed; this tab then goes on.");
  }
  banner.hidden = true;
  return response;
}

/** A refusal, and a failure too, comes back as `{error}`. */
export async function askServer(url, options = {}) {
  try {
    const response = await request(url, { ...options, headers: { Accept: "application/json" } });
    return await response.json();
  } catch (error) {
    return { error: error instanceof Unreachable ? error.message : GONE };
  }
}

function fail(message) {
  if (banner.textContent !== message) banner.textContent = message;
  banner.hidden = false;
  throw new Unreachable(message);
}
