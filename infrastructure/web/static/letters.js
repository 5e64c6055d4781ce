// The switch for single-key shortcuts, which speech input and an unsteady hand set off by mistake.

const SETTING = "linewright.letters";
const box = () => document.getElementById("letters");

// A browser that refuses storage keeps the choice for as long as the page.
let isOn = true;
try {
  isOn = localStorage.getItem(SETTING) !== "off";
} catch {}

export const lettersWork = () => isOn;

box().checked = isOn;
box().addEventListener("change", () => {
  isOn = box().checked;
  try {
    localStorage.setItem(SETTING, isOn ? "on" : "off");
  } catch {}
});
