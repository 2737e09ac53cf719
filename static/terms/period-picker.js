// Makes a table of checkboxes quick to use: drag over a block, click a heading for its whole line, or use the arrows.
// Each checkbox that changes sends a "change" event, as if it had been clicked.
"use strict";

for (const picker of document.querySelectorAll("[data-period-picker]")) {
  const rows = [...picker.querySelectorAll("tbody tr")].map((row) => [...row.querySelectorAll("input")]);
  const boxes = rows.flat();
  const placeOf = (box) => [Math.floor(boxes.indexOf(box) / rows[0].length), boxes.indexOf(box) % rows[0].length];

  const set = (box, checked) => {
    if (box.matches(":disabled") || box.checked === checked) return;
    box.checked = checked;
    box.dispatchEvent(new Event("change", { bubbles: true }));
  };

  // The grid is one stop for the Tab key.
  const makeTabStop = (stop) => boxes.forEach((box) => { box.tabIndex = box === stop ? 0 : -1; });
  makeTabStop(boxes[0]);
  picker.addEventListener("focusin", ({ target }) => boxes.includes(target) && makeTabStop(target));

  picker.addEventListener("keydown", (event) => {
    if (!boxes.includes(event.target) || event.altKey || event.ctrlKey || event.metaKey) return;
    const [row, column] = placeOf(event.target);
    const goal = {
      ArrowUp: [row - 1, column], ArrowDown: [row + 1, column], ArrowLeft: [row, column - 1],
      ArrowRight: [row, column + 1], Home: [row, 0], End: [row, rows[0].length - 1],
    }[event.key];
    if (!goal) return;
    event.preventDefault();
    const next = rows[goal[0]]?.[goal[1]];
    next?.focus();
    if (next && event.shiftKey) set(next, event.target.checked);
  });

  let drag = null;
  picker.addEventListener("pointerdown", ({ target, button }) => {
    drag = button === 0 && boxes.includes(target) ? { from: target, before: boxes.map((box) => box.checked) } : null;
  });
  picker.addEventListener("pointermove", (event) => {
    const over = drag && event.buttons && document.elementFromPoint(event.clientX, event.clientY);
    if (!boxes.includes(over) || (over === drag.from && !drag.moved)) return;
    drag.moved = true;
    const [from, to] = [placeOf(drag.from), placeOf(over)];
    const checked = !drag.before[boxes.indexOf(drag.from)];
    boxes.forEach((box, i) => {
      const inside = placeOf(box).every((at, axis) => (at - from[axis]) * (at - to[axis]) <= 0);
      set(box, inside ? checked : drag.before[i]);
    });
  });
  // Not at once: the click that ends a drag comes after these events.
  for (const end of ["pointerup", "pointercancel"]) {
    document.addEventListener(end, () => {
      const ended = drag;
      setTimeout(() => { if (drag === ended) drag = null; });
    });
  }

  picker.addEventListener("click", (event) => {
    if (drag?.moved && event.detail) return event.preventDefault();
    const heading = event.target.closest("th");
    if (!heading) return;
    const line = heading.scope === "row"
      ? rows[heading.parentElement.sectionRowIndex]
      : rows.map((row) => row[heading.cellIndex - 1]);
    const checked = !line.every((box) => box.checked);
    line.forEach((box) => set(box, checked));
  });
}
