// Who is at the page: a name that is only stated, or a login to a team's server.

import { askServer } from "./server.js";

const naming = document.getElementById("naming");
const login = document.getElementById("login");
const token = document.getElementById("token");

// Logging out leaves the page, so the browser sends that form itself.
addEventListener("submit", (event) => "native" in event.target.dataset && event.stopPropagation(), {
  capture: true,
});

document.addEventListener("click", ({ target }) => {
  if (!target.closest("#rename")) return;
  naming.hidden = false;
  naming.elements.who.select();
});

document.addEventListener("reply", ({ detail: reply }) => {
  if (reply.author) {
    naming.elements.who.defaultValue = reply.author;
    naming.hidden = true;
  }
  if (reply.token) {
    token.querySelector("h2").textContent = reply.title;
    token.querySelector("input").value = reply.token;
    token.showModal();
    token.querySelector("input").select();
  }
});

token?.addEventListener("close", () => (token.querySelector("input").value = ""));

document.addEventListener("locked", () => login.open || login.showModal());
login?.addEventListener("cancel", (event) => event.preventDefault());
login?.addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = event.target;
  const reply = await askServer("/login", { method: "POST", body: new FormData(form) });
  form.elements.password.value = "";
  form.querySelector(".fault").textContent = reply.error ?? "";
  if (reply.error) return;
  // What one user left on the page is not for the next.
  if (reply.name === login.dataset.user) login.close();
  else location.replace("/");
});
