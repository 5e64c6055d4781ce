// Requests to the workbench, and the banner that shows when it cannot be reached.

const GONE =
  "The workbench does not answer. Start it again with “linewright serve”; what you typed is kept.";
const SLOW = 400;
const banner = document.getElementById("offline");
let pending = 0;

export class Unreachable extends Error {}

export async function request(url, options = {}) {
  const slow = setTimeout(() => document.body.classList.add("slow"), SLOW);
  pending += 1;
  let response;
  try {
    response = await fetch(url, options);
  } catch {
    fail(GONE);
  } finally {
    clearTimeout(slow);
    pending -= 1;
    if (!pending) document.body.classList.remove("slow");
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
