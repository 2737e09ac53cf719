// What the mouse, a finger and the keyboard do in the editor.
import { aim, describe, held, hold, moveTo, rate, release, takesHeld } from "./holding.js";
import { areaOf, blockOf, board, cellAt, cellOf, firstArea, neighbour } from "./periods.js";
import { piece, send } from "./server.js";

const DRAG_PIXELS = 5;
const SCROLL_EDGE = 40;
const SCROLL_STEP = 10;
let press = null;
let dragged = false;
let sending = false;
// The period that the arrow keys have led to. It gets the focus once its row has been rated.
let wanted = null;

function select(block) {
  const own = hold(block);
  describe();
  return own;
}

async function change(form, { submitter, becomes } = {}) {
  if (sending) return;
  sending = true;
  const kept = "keepHolding" in form.dataset && held?.block.dataset.token;
  const row = areaOf(held?.block)?.dataset.row;
  await send(form, submitter).finally(() => (sending = false));
  if (blockOf(kept)) await select(blockOf(kept, row)).described;
  const landed = blockOf(becomes, row);
  landed?.classList.add("landed");
  (landed ?? document.getElementById(submitter?.id))?.focus({ preventScroll: !landed });
}

async function drop(cell) {
  const move = await moveTo(cell);
  if (move) await change(move.form, move);
  else describe();
}

// A session that is let go over the tray waits again. Anywhere else outside the periods, it stays where it was.
function dropOutside({ clientX, clientY }) {
  const { block } = held;
  release();
  if (!areaOf(block) || !document.elementFromPoint(clientX, clientY)?.closest("#tray")) return;
  const form = document.getElementById("take-out");
  form.elements.session.value = block.dataset.token;
  change(form);
}

async function focusPeriod(cell) {
  const own = held;
  wanted = cell;
  await rate(areaOf(cell));
  if (held !== own || wanted !== cell) return;
  wanted = null;
  for (const target of document.querySelectorAll(".target")) target.tabIndex = target.parentElement === cell ? 0 : -1;
  cell.querySelector(".target")?.focus();
  aim(cell);
}

async function pickUp(block) {
  const own = select(block);
  wanted = null;
  await own.rated;
  if (held !== own) return;
  const area = areaOf(block) ?? firstArea();
  const start = [".here", "[data-becomes]", ""].map((which) => area.querySelector(`.target${which}`)).find(Boolean);
  if (start) await focusPeriod(start.parentElement);
}

function letGo() {
  const { block } = held;
  endDrag();
  release();
  block.focus({ preventScroll: true });
}

function endDrag() {
  press?.ghost?.remove();
  document.body.classList.remove("dragging");
  press = null;
}

// Near an edge of the window or the grid, more of the week comes into view.
function followDrag() {
  if (!press?.ghost) return;
  const wrap = document.querySelector(".week-wrap");
  const { left, right, top, bottom } = wrap.getBoundingClientRect();
  const { clientX: x, clientY: y } = press.pointer;
  if (y > window.innerHeight - SCROLL_EDGE && bottom > window.innerHeight) window.scrollBy(0, SCROLL_STEP);
  if (y < SCROLL_EDGE && top < 0) window.scrollBy(0, -SCROLL_STEP);
  // A session that comes from the tray crosses an edge on its way in, which must not scroll.
  const inside = x > left && x < right && y > top && y < bottom;
  const steps = [(x > right - SCROLL_EDGE) - (x < left + SCROLL_EDGE), (y > bottom - SCROLL_EDGE) - (y < top + SCROLL_EDGE)];
  press.entered ||= inside && !steps.some(Boolean);
  if (inside && press.entered) wrap.scrollBy(...steps.map((step) => SCROLL_STEP * step));
  aim(cellAt(press.pointer));
  requestAnimationFrame(followDrag);
}

// A finger scrolls the page, so it taps the session and then the period.
document.addEventListener("pointerdown", (event) => {
  const block = event.button === 0 && event.pointerType !== "touch" && event.target.closest("[data-token]");
  press = block && !sending ? { block, x: event.clientX, y: event.clientY } : null;
  dragged = false;
});

document.addEventListener("pointermove", (event) => {
  if (press && !press.ghost && Math.hypot(event.clientX - press.x, event.clientY - press.y) > DRAG_PIXELS) {
    const textContent = press.block.querySelector("strong").textContent;
    press.ghost = document.body.appendChild(Object.assign(document.createElement("div"), { className: "ghost", textContent }));
    document.body.classList.add("dragging");
    dragged = true;
    hold(press.block);
    requestAnimationFrame(followDrag);
  }
  if (press?.ghost) {
    Object.assign(press.ghost.style, { left: `${event.clientX}px`, top: `${event.clientY}px` });
    press.pointer = event;
  } else if (held && event.pointerType !== "touch") {
    aim(cellAt(event));
  }
});

document.addEventListener("pointerup", (event) => {
  const wasDragging = press?.ghost;
  endDrag();
  if (wasDragging && held) cellAt(event) ? drop(cellAt(event)) : dropOutside(event);
});

document.addEventListener("pointercancel", endDrag);

document.addEventListener("click", async ({ target, detail, pointerType }) => {
  const [block, cell, improve] = ["[data-token]", ".week-cell", "[data-improve]"].map((s) => target.closest(s));
  if (dragged && detail) return;
  if (target.closest("[data-release]") || (block && block === held?.block)) letGo();
  else if (block) select(block).block.scrollIntoView({ block: "nearest", inline: "nearest" });
  // A finger has not hovered, so its first tap on a row of the board only shows the costs there.
  else if (cell && held && board && takesHeld(areaOf(cell)) && pointerType === "touch" && !areaOf(cell).matches(".rated")) rate(areaOf(cell));
  else if (cell && held) drop(cell);
  else if (improve) {
    improve.disabled = true;
    const [parts, box] = [await piece(improve.dataset.improve), improve.parentElement];
    improve.disabled = false;
    if (parts) box.replaceChildren(...parts);
    box.firstElementChild.focus();
  }
});

document.addEventListener("submit", (event) => {
  if (!event.target.matches("[data-change]")) return;
  event.preventDefault();
  change(event.target, { submitter: event.submitter, becomes: event.submitter?.dataset.becomes });
});

document.addEventListener("keydown", async (event) => {
  const { key, target } = event;
  if ((event.ctrlKey || event.metaKey) && ["z", "y"].includes(key.toLowerCase()) && !target.matches("[type=search], [type=number]")) {
    event.preventDefault();
    document.getElementById(key.toLowerCase() === "y" || event.shiftKey ? "redo" : "undo").click();
  } else if (key === "Escape" && held) {
    letGo();
  } else if (["Enter", " "].includes(key) && target.matches("[data-token]")) {
    event.preventDefault();
    await pickUp(target);
  } else if (key.startsWith("Arrow") && target.matches(".target")) {
    event.preventDefault();
    focusPeriod(neighbour(wanted ?? target.parentElement, key));
  } else if (["Enter", " "].includes(key) && target.matches(".target") && wanted) {
    event.preventDefault();
    drop(wanted);
  } else if (key === "Tab" && !event.shiftKey && target.matches(".target")) {
    // The focus skips the other sessions, and goes straight to the pins and rooms of the one that is held.
    event.preventDefault();
    aim(null);
    await held.described;
    document.querySelector("#held button")?.focus();
  }
});

// A suggestion shows its period in the grid.
for (const type of ["pointerover", "pointerout"]) {
  document.addEventListener(type, ({ target }) => {
    const period = target.closest?.("[data-points-at]")?.dataset.pointsAt;
    if (period) cellOf(period)?.classList.toggle("aimed", type === "pointerover");
  });
}
