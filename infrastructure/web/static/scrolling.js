// Scrolling along a line that is too long for the window.

// A line runs sideways, and most mice have only the one wheel.
document.addEventListener("wheel", ({ target, deltaY, ctrlKey, shiftKey }) => {
  const stage = target.closest("#stage.drawn");
  if (stage && stage.scrollHeight <= stage.clientHeight && !ctrlKey && !shiftKey) {
    stage.scrollBy(deltaY, 0);
  }
});

// The two halves of a comparison show the same stretch.
document.addEventListener(
  "scroll",
  ({ target }) => {
    if (!target.matches?.(".half:is(:hover, :focus)")) return;
    for (const half of document.querySelectorAll(".half")) half.scrollLeft = target.scrollLeft;
  },
  { capture: true },
);
