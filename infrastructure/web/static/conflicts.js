// The page of conflicts.

// Chooses one side for all that have none yet.
document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-chooses]");
  if (!button) return;
  for (const conflict of button.form.querySelectorAll("fieldset:not(:has(:checked))")) {
    conflict.querySelector(`[value=${button.dataset.chooses}]`).checked = true;
  }
  button.form.querySelector(".primary").focus();
});

// The choices go as one field, since there may be more of them than a form can have fields.
document.addEventListener("formdata", ({ target: form, formData }) => {
  if (!form.matches(".conflicts")) return;
  const chosen = [...form.querySelectorAll(":checked")];
  for (const { name } of chosen) formData.delete(name);
  formData.set("settle", chosen.map(({ name, value }) => `${name}=${value}`).join(" "));
});
