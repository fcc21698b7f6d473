"use strict";

const RESEND_AFTER_MS = 10000;

// What a scanner types outside a field goes to the scan box, and "/" leads there.
document.addEventListener("keydown", (event) => {
  const find = document.getElementById("find");
  if (!find || event.ctrlKey || event.metaKey || event.altKey || event.target.closest("input, textarea, select")) return;
  if (!/^[a-z\d/]$/i.test(event.key)) return;
  if (event.key === "/") event.preventDefault();
  find.focus();
  find.select();
});

// A gauge ends each number with Enter, which moves on and never saves.
document.addEventListener("keydown", (event) => {
  const box = event.target;
  if (event.key !== "Enter" || event.isComposing || event.defaultPrevented) return;
  if (!box.matches("[method=post] [data-unit]")) return;
  event.preventDefault();
  const shown = [...box.form.elements].filter((each) => each.matches(":enabled:not(fieldset)") && each.offsetParent);
  const next = shown[shown.indexOf(box) + 1];
  next?.focus();
  next?.select?.();
});

// A double click sends a form once.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.getAttribute("method") !== "post") return;
  if (form.classList.contains("sending")) return event.preventDefault();
  form.classList.add("sending");
  setTimeout(() => form.classList.remove("sending"), RESEND_AFTER_MS);
});

// data-when="name value ..." shows and sends a field or group only while the field `name` has one of the values.
function showWhatApplies() {
  for (const element of document.querySelectorAll("[data-when]")) {
    const [name, ...values] = element.dataset.when.split(" ");
    element.disabled = !values.includes(new FormData(element.form).get(name));
    (element.closest(".field") ?? element).hidden = element.disabled;
  }
}

document.addEventListener("change", (event) => {
  // A checkbox with data-ticks="name" ticks those of that name in its form, but for any with data-ticked-alone.
  const { ticks } = event.target.dataset;
  for (const box of ticks ? event.target.form.elements : []) {
    if (box.name === ticks && !box.disabled && !("tickedAlone" in box.dataset)) box.checked = event.target.checked;
  }
  showWhatApplies();
});

window.addEventListener("pageshow", () => {
  for (const form of document.forms) form.classList.remove("sending");
  showWhatApplies();
});

showWhatApplies();
document.querySelector("[data-focus]")?.focus();
