// The reader's own time. The server speaks UTC, and only the browser knows its zone.
//
// These elements keep their text in a shadow root, so patching a page leaves it alone.

const two = (number) => String(number).padStart(2, "0");
const dayOf = (time) => `${time.getFullYear()}-${two(time.getMonth() + 1)}-${two(time.getDate())}`;
const clockOf = (time) => `${two(time.getHours())}:${two(time.getMinutes())}`;

/** With the offset that held then, which summer time may since have changed. */
function withOffset(time) {
  const east = -Math.round(time.getTimezoneOffset());
  const offset = `${two(Math.floor(Math.abs(east) / 60))}:${two(Math.abs(east) % 60)}`;
  return `${dayOf(time)}T${clockOf(time)}${east < 0 ? "-" : "+"}${offset}`;
}

function write(element, text) {
  (element.shadowRoot ?? element.attachShadow({ mode: "open" })).textContent = text;
}

/** Follows a time in UTC. It says nothing where the two are the same, and a date only if it differs. */
class LocalTime extends HTMLElement {
  static observedAttributes = ["at"];

  attributeChangedCallback(_name, _old, at) {
    const time = new Date(at);
    const day = at.startsWith(dayOf(time)) ? "" : `${dayOf(time)} `;
    write(this, time.getTimezoneOffset() ? ` (${day}${clockOf(time)} local)` : "");
  }
}

class LocalZone extends HTMLElement {
  connectedCallback() {
    write(this, ` (${new Intl.DateTimeFormat().resolvedOptions().timeZone})`);
  }
}

customElements.define("local-time", LocalTime);
customElements.define("local-zone", LocalZone);

/** The last instant of the minute that the form names. */
function askedFor({ elements }) {
  return new Date(`${elements["as-of-day"].value}T${elements["as-of-time"].value || "23:59"}:59.999`);
}

document.addEventListener("input", ({ target: { form } }) => {
  if (form?.id !== "as-of") return;
  const isEarly = askedFor(form) < new Date(form.dataset.first);
  form.elements["as-of-day"].setCustomValidity(isEarly ? "The product did not exist yet." : "");
});

document.addEventListener("formdata", ({ target: form, formData }) => {
  if (form.id === "as-of") formData.set("at", withOffset(askedFor(form)));
});
