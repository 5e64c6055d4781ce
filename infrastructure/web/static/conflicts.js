// Choosing one side for all the conflicts that have none yet.

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-chooses]");
  if (!button) return;
  for (const conflict of button.form.querySelectorAll("fieldset:not(:has(:checked))")) {
    conflict.querySelector(`[value=${button.dataset.chooses}]`).checked = true;
  }
  button.form.querySelector(".primary").focus();
});
