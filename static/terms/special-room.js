// Suggests keeping a new room for those who need it as soon as it gets a feature. The planner's own choice stands.
"use strict";

{
  const reserved = document.getElementById("id_reserved");
  const features = document.getElementById("id_features");
  let chosen = !reserved?.form.elements.id || reserved.form.elements.seats.value !== "";
  reserved?.addEventListener("change", () => { chosen = true; });
  for (const type of ["input", "click"]) {
    const field = features?.closest("[data-codes]");
    field?.addEventListener(type, () => {
      if (!chosen) reserved.checked = Boolean(features.value.trim() || field.querySelector(".chips li"));
    });
  }
}
