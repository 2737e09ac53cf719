// The rows of a new module's courses. The form has a fixed number of them, and a row without a kind is hidden.
"use strict";

for (const card of document.querySelectorAll("[data-parts]")) {
  const rows = [...card.querySelectorAll(".part")];
  const control = (row, name) => row.querySelector(`[name^="${name}_"]`);
  const unusedRows = () => rows.filter((row) => !control(row, "kind").value);

  const show = () => {
    for (const row of rows) {
      const kind = control(row, "kind").value;
      const state = kind === "tutorial" ? kind : control(row, "groups").value > 1 && "groups";
      row.hidden = row.disabled = !kind;
      control(row, "sessions").closest(".field").hidden = control(row, "sessions").disabled = kind === "tutorial";
      for (const note of row.querySelectorAll("[data-when]")) note.hidden = note.dataset.when !== state;
    }
    for (const button of card.querySelectorAll("[data-add-part]")) button.disabled = !unusedRows().length;
  };

  card.addEventListener("input", show);
  card.addEventListener("click", ({ target }) => {
    if (target.matches("[data-add-part]")) {
      const [row] = unusedRows();
      control(row, "kind").value = target.dataset.addPart;
      show();
      row.querySelector("input[list]").focus();
    } else if (target.matches("[data-remove-part]")) {
      control(target.closest(".part"), "kind").value = "";
      show();
      card.querySelector("[data-add-part]").focus();
    }
  });
  show();
}
