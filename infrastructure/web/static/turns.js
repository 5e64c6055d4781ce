// One thing at a time: a key pressed during an edit acts on the page that the edit leaves.

import { Unreachable } from "./server.js";

let last = Promise.resolve();
let waiting = 0;

export const isBusy = () => waiting > 0;

export function inTurn(job) {
  waiting += 1;
  document.body.ariaBusy = "true";
  last = last
    .then(job)
    .catch((error) => error instanceof Unreachable || reportError(error))
    .finally(() => {
      waiting -= 1;
      if (!waiting) document.body.ariaBusy = "false";
    });
  return last;
}

export async function whenIdle() {
  while (waiting) await last;
}
