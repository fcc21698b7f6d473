"use strict";

// Files over the limits are refused before they are sent.
document.addEventListener("change", ({ target }) => {
  const { maxFiles, maxBytes, overLimit } = target.dataset;
  if (!overLimit) return;
  const bytes = [...target.files].reduce((sum, file) => sum + file.size, 0);
  const isOver = target.files.length > Number(maxFiles) || bytes > Number(maxBytes);
  if (isOver) target.value = "";
  target.parentElement.querySelector("[role=alert]")?.remove();
  if (isOver) target.after(Object.assign(document.createElement("p"), { className: "error", role: "alert", textContent: overLimit }));
});

// A state that was already given stays.
document.querySelector("[data-marks-undamaged]")?.addEventListener("click", ({ target }) => {
  for (const state of target.form.querySelectorAll('select[name$="damaged"]')) {
    const partner = state.name.endsWith("partner_damaged") && target.form.elements[state.name.replace(/_damaged$/, "")];
    if (!state.value && (!partner || partner.value)) state.value = "False";
  }
});
