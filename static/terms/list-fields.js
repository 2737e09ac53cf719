// Fields that hold a list: codes shown as chips, and short tables that rows are added to.
"use strict";

function setUpCodes(field) {
  const chips = field.querySelector(".chips");
  const box = field.querySelector("input[list]");
  const boxMark = field.querySelector(":scope > .new-entry");
  const stored = box.list.querySelectorAll("option:not([data-new])");
  const names = new Map([...stored].map((option) => [option.value, option.text]));
  const codeOf = (chip) => chip.querySelector("input").value;

  // What was typed may be a code in another case, or a name.
  const resolve = (text) => {
    const folded = text.toLowerCase();
    const found = [...names].filter((words) => words.some((word) => word.toLowerCase() === folded));
    return !names.has(text) && found.length === 1 ? found[0][0] : text;
  };

  const label = (part, code) => {
    for (const control of part.querySelectorAll("[data-label]")) {
      control.ariaLabel = control.dataset.label.replace("{}", () => code);
    }
  };

  // The server makes an entry without asking only if the page has shown it as new.
  const markNew = (mark, text) => {
    if (!mark) return;
    mark.hidden = !text || names.has(resolve(text));
    mark.querySelector("input").value = mark.hidden ? "" : "1";
    label(mark, text);
  };

  // The form's other fields then suggest the new name too.
  const suggest = (text) => {
    if (!boxMark || !text || names.has(text) || [...box.list.options].some((option) => option.value === text)) return;
    box.list.appendChild(new Option("", text)).dataset.new = "";
  };

  const describe = (chip) => {
    const code = codeOf(chip);
    chip.querySelector("strong").textContent = names.get(code) || code;
    chip.querySelector(".muted").textContent = (names.get(code) || code) === code ? "" : code;
    label(chip, code);
    markNew(chip.querySelector(".new-entry"), code);
    suggest(code);
  };
  [...chips.children].forEach(describe);

  const add = () => {
    const code = box.value.trim() && resolve(box.value.trim());
    const seats = boxMark?.querySelector("[type=number]");
    box.value = "";
    markNew(boxMark, "");
    if (!code || [...chips.children].some((chip) => codeOf(chip) === code)) return;
    const chip = field.querySelector("template").content.firstElementChild.cloneNode(true);
    chip.querySelector("input").value = code;
    describe(chip);
    chips.append(chip);
    if (seats && !names.has(code)) {
      const own = chip.querySelector("[type=number]");
      [own.value, seats.value] = [seats.value, ""];
      if (!own.value) own.focus();
    }
  };

  field.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || !event.target.matches("input[list], [type=number]")) return;
    // In a list's cell, Enter saves once there is nothing left to add.
    if (field.closest(".cell-editor") && !box.value.trim()) return;
    event.preventDefault();
    box.focus();
    add();
  });
  // Picking a suggestion adds it. Typing does not: "L1" may be on its way to "L10".
  box.addEventListener("input", ({ inputType }) => {
    if (!inputType || inputType === "insertReplacementText") add();
    else markNew(boxMark, box.value.trim());
  });
  // No chip on leaving the box, since that would move the button that is being clicked.
  box.addEventListener("change", () => {
    const text = box.value.trim();
    // A name stays readable where the server looks names up too.
    if (!boxMark) box.value = text && resolve(text);
    suggest(text && resolve(text));
  });
  chips.addEventListener("click", ({ target }) => {
    if (!target.matches("button")) return;
    target.closest("li").remove();
    box.focus();
  });
}

document.querySelectorAll("[data-codes]").forEach(setUpCodes);
document.addEventListener("fieldsshown", ({ target }) => target.querySelectorAll("[data-codes]").forEach(setUpCodes));

for (const field of document.querySelectorAll("[data-rows]")) {
  const body = field.querySelector("tbody");
  const blank = body.lastElementChild.cloneNode(true);
  // Typing in the last row makes room for the next one.
  body.addEventListener("input", ({ target }) => {
    if (target.closest("tr") === body.lastElementChild && field.closest("[data-growing]")) {
      body.append(blank.cloneNode(true));
    }
  });
  field.addEventListener("click", ({ target }) => {
    if (target.matches("[data-add]")) body.appendChild(blank.cloneNode(true)).querySelector("input").focus();
    if (target.matches("[data-remove]")) {
      target.closest("tr").remove();
      field.querySelector("[data-add]").focus();
    }
  });
}
