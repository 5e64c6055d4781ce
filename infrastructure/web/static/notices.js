// Telling the user what the status bar does not: refusals, and remarks on an edit.

const SECONDS_TO_READ = 9;
const notice = document.getElementById("notice");
let fading;

export function tell(title, sentences) {
  display("", title, sentences.join("\n"));
  fading = setTimeout(hideNotice, SECONDS_TO_READ * 1000);
}

/** A refusal stays until it is dismissed or another edit is made. */
export function warn(title, message) {
  const fault = document.querySelector("dialog[open] .fault");
  if (fault) fault.textContent = `${title}. ${message}`;
  else display("alarm", title, message);
}

export function hideNotice() {
  clearTimeout(fading);
  notice.hidden = true;
}

function display(kind, title, message) {
  clearTimeout(fading);
  notice.className = kind;
  notice.querySelector("strong").textContent = title;
  notice.querySelector("p").textContent = message;
  notice.hidden = false;
}

notice.querySelector("button").addEventListener("click", hideNotice);
