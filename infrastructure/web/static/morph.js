// Patching the page to match a fresh rendering, so that focus, scrolling and typing survive.
//
// `data-kept` on a fresh element says that the server left out what the page already has.
// `data-own` marks an element whose content belongs to a script.

export function morph(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  if (old.nodeType !== Node.ELEMENT_NODE) {
    old.nodeValue = fresh.nodeValue;
  } else if (old instanceof SVGGElement) {
    // A piece of a chart holds nothing to preserve, and is quicker replaced than patched.
    old.replaceWith(fresh);
  } else if (!fresh.hasAttribute("data-kept") && !fresh.hasAttribute("data-own")) {
    morphAttributes(old, fresh);
    morphChildren(old, fresh);
  }
}

function morphAttributes(old, fresh) {
  for (const name of old.getAttributeNames()) {
    if (name !== "open" && !fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
}

function morphChildren(old, fresh) {
  let next = old.firstChild;
  for (const wanted of [...fresh.childNodes]) {
    const match = counterpart(next, wanted);
    if (match) {
      removeBetween(next, match);
      next = match.nextSibling;
      morph(match, wanted);
    } else {
      old.insertBefore(wanted, next);
    }
  }
  removeBetween(next, null);
}

/** The sibling with the same id; or, for a node with none, the next one of its kind. */
function counterpart(node, wanted) {
  for (; node; node = node.nextSibling) {
    if (node.nodeName === wanted.nodeName && node.id === wanted.id) return node;
    if (!wanted.id && (node.id || wanted.nodeType === Node.TEXT_NODE)) break;
  }
  return null;
}

function removeBetween(node, end) {
  while (node !== end) {
    const following = node.nextSibling;
    node.remove();
    node = following;
  }
}
