// Fields that hold a list: codes shown as chips, and short tables that rows are added to.
"use strict";

for (const field of document.querySelectorAll("[data-codes]")) {
  const chips = field.querySelector(".chips");
  const box = field.querySelector("input[list]");
  const names = new Map([...box.list.options].map((option) => [option.value, option.text]));
  const codeOf = (chip) => chip.querySelector("input").value;

  const describe = (chip) => {
    const code = codeOf(chip);
    chip.querySelector("strong").textContent = code;
    chip.querySelector(".muted").textContent = names.get(code) ?? "";
    for (const control of chip.querySelectorAll("[data-label]")) {
      control.ariaLabel = control.dataset.label.replace("{}", () => code);
    }
  };
  [...chips.children].forEach(describe);

  // What was typed may be a code in another case, or a name.
  const resolve = (text) => {
    const folded = text.toLowerCase();
    const found = [...names].filter((words) => words.some((word) => word.toLowerCase() === folded));
    return !names.has(text) && found.length === 1 ? found[0][0] : text;
  };

  const add = () => {
    const code = box.value.trim() && resolve(box.value.trim());
    box.value = "";
    if (!code || [...chips.children].some((chip) => codeOf(chip) === code)) return;
    const chip = field.querySelector("template").content.firstElementChild.cloneNode(true);
    chip.querySelector("input").value = code;
    describe(chip);
    chips.append(chip);
  };

  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    add();
  });
  // Picking a suggestion adds it. Typing does not: "L1" may be on its way to "L10".
  box.addEventListener("input", ({ inputType }) => {
    if (!inputType || inputType === "insertReplacementText") add();
  });
  // No chip on leaving the box, since that would move the button that is being clicked.
  box.addEventListener("change", () => { box.value = box.value.trim() && resolve(box.value.trim()); });
  chips.addEventListener("click", ({ target }) => {
    if (!target.matches("button")) return;
    target.closest("li").remove();
    box.focus();
  });
}

for (const field of document.querySelectorAll("[data-rows]")) {
  const body = field.querySelector("tbody");
  const blank = body.lastElementChild.cloneNode(true);
  field.addEventListener("click", ({ target }) => {
    if (target.matches("[data-add]")) body.appendChild(blank.cloneNode(true)).querySelector("input").focus();
    if (target.matches("[data-remove]")) {
      target.closest("tr").remove();
      field.querySelector("[data-add]").focus();
    }
  });
}
