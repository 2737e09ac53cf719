// Selecting rows of a list: all on the page, all on every page, or a range with Shift.
"use strict";

for (const form of document.querySelectorAll("[data-selection]")) {
  const boxes = [...form.querySelectorAll("[name=pk]")];
  const wholePage = form.querySelector("[data-select-page]");
  const everyPage = form.querySelector("[name=all]");
  let last = 0;

  form.addEventListener("click", ({ target, shiftKey }) => {
    const at = boxes.indexOf(target);
    let range = target === wholePage || target === everyPage ? boxes : [];
    if (at >= 0) {
      if (shiftKey) range = boxes.slice(Math.min(at, last), Math.max(at, last) + 1);
      last = at;
    }
    range.forEach((box) => { box.checked = target.checked; });
    wholePage.checked = boxes.every((box) => box.checked);
    wholePage.indeterminate = !wholePage.checked && boxes.some((box) => box.checked);
    if (everyPage && !wholePage.checked) everyPage.checked = false;
  });
}
