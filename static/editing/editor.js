// What the mouse, a finger and the keyboard do in the editor.
import { aim, blockOf, cellOf, held, hold, moveTo, neighbour, release } from "./holding.js";
import { piece, send } from "./server.js";

const DRAG_PIXELS = 5;
const SCROLL_EDGE = 40;
const SCROLL_STEP = 10;
let press = null;
let dragged = false;
let sending = false;

const cellAt = ({ clientX, clientY }) => document.elementsFromPoint(clientX, clientY).find((e) => e.matches(".week-cell")) ?? null;

async function change(form, { submitter, becomes } = {}) {
  if (sending) return;
  sending = true;
  const kept = "keepHolding" in form.dataset && held?.block.dataset.token;
  await send(form, submitter).finally(() => (sending = false));
  if (blockOf(kept)) await hold(blockOf(kept)).described;
  const landed = blockOf(becomes);
  landed?.classList.add("landed");
  (landed ?? document.getElementById(submitter?.id))?.focus({ preventScroll: !landed });
}

async function drop(cell) {
  const move = await moveTo(cell);
  if (move) await change(move.form, move);
}

function focusPeriod(cell) {
  for (const target of document.querySelectorAll(".target")) target.tabIndex = target.parentElement === cell ? 0 : -1;
  cell?.querySelector(".target")?.focus();
  aim(cell);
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
  wrap.scrollLeft += SCROLL_STEP * ((x > right - SCROLL_EDGE) - (x < left + SCROLL_EDGE));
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
    aim(event.target.closest?.(".week-cell") ?? null);
  }
});

document.addEventListener("pointerup", (event) => {
  const wasDragging = press?.ghost;
  endDrag();
  if (wasDragging) cellAt(event) ? drop(cellAt(event)) : release();
});

document.addEventListener("pointercancel", endDrag);

document.addEventListener("click", async ({ target, detail }) => {
  const [block, cell, improve] = ["[data-token]", ".week-cell", "[data-improve]"].map((s) => target.closest(s));
  if (dragged && detail) return;
  if (target.closest("[data-release]") || (block && block === held?.block)) letGo();
  else if (block) hold(block).block.scrollIntoView({ block: "nearest", inline: "nearest" });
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
  if ((event.ctrlKey || event.metaKey) && ["z", "y"].includes(key.toLowerCase())) {
    event.preventDefault();
    document.getElementById(key.toLowerCase() === "y" || event.shiftKey ? "redo" : "undo").click();
  } else if (key === "Escape" && held) {
    letGo();
  } else if (["Enter", " "].includes(key) && target.matches("[data-token]")) {
    event.preventDefault();
    await hold(target).rated;
    const start = document.querySelector(".target.here") ?? document.querySelector(".target[data-becomes]");
    focusPeriod(start?.parentElement ?? document.querySelector(".week-cell"));
  } else if (key.startsWith("Arrow") && target.matches(".target")) {
    event.preventDefault();
    focusPeriod(neighbour(target.parentElement, key));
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
    cellOf(target.closest?.("[data-points-at]")?.dataset.pointsAt)?.classList.toggle("aimed", type === "pointerover");
  });
}
