// The session that is held: its verdict in every period, the explanation beside the period aimed at, and its panel.
import { areaOf, blockOf, board, cellOf, firstArea } from "./periods.js";
import { editor, piece, toast } from "./server.js";

// A row of the board is rated once the pointer has rested on it for so many milliseconds.
const RESTING = 70;
const verdict = document.getElementById("verdict");
const unmark = (name) => document.querySelectorAll(`.${name}`).forEach((element) => element.classList.remove(name));

// { block, rated, described, answers, areas, rows }: `rated` and `described` resolve when the periods and the panel are shown.
export let held = null;
let aimed = null;
let aimTimer;

export function hold(block) {
  if (held?.block === block) return held;
  release();
  const own = (held = { block, answers: new Map(), areas: new Map() });
  block.classList.add("held");
  editor().classList.add("holding");
  own.rated = rate(firstArea()).then(async () => {
    if (held !== own || !own.rows) return;
    board.showSuitable(own.rows);
    const drawn = [...document.querySelectorAll("[data-row]:not(:empty, [data-room])")];
    await Promise.all([...drawn, areaOf(block)].filter(takesHeld).map(rate));
  });
  return own;
}

// Open the held session's panel. A drag does without it, because its suggestions would keep the drop waiting.
export function describe() {
  const [own, panel] = [held, document.getElementById("held")];
  if (!own || own.described) return own?.described;
  panel.hidden = false;
  panel.ariaBusy = "true";
  own.described = own.rated.then(async () => {
    const parts = held === own && (await piece(editor().dataset.panel, { session: own.block.dataset.token }));
    if (!parts || held !== own) return;
    panel.replaceChildren(...parts);
    panel.ariaBusy = "false";
  });
  return own.described;
}

// Whether the held session can be aimed at an area. A room that does not suit it can be, so that it says why.
export function takesHeld(area) {
  if (!area || !("row" in area.dataset)) return Boolean(area);
  return Boolean(held?.rows && (held.rows.has(area.dataset.row) || (area.dataset.room && !held.rows.has(""))));
}

// Show the verdicts in an area's periods. The server is asked once for each room, and once for the best room.
export function rate(area) {
  const own = held;
  const room = area.dataset.room ?? "";
  if (!own.answers.has(room)) own.answers.set(room, piece(editor().dataset.periods, { session: own.block.dataset.token, room }));
  if (!own.areas.has(area)) own.areas.set(area, own.answers.get(room).then((parts) => held === own && show(area, parts)));
  return own.areas.get(area);
}

function show(area, parts) {
  if (!parts) return release();
  for (const part of parts) {
    const { along, rows, at } = part.dataset;
    if (rows) held.rows = new Set(JSON.parse(rows));
    else if (!along) cellOf(at, area)?.append(part.cloneNode(true));
    else if (along !== held.block.dataset.token) blockOf(along)?.classList.add("held");
  }
  area.classList.add("rated");
  aim(aimed, true);
}

export function release() {
  const hadRows = held?.rows;
  held = null;
  aim(null);
  ["held", "holding", "rated"].forEach(unmark);
  document.querySelectorAll(".target").forEach((target) => target.remove());
  document.getElementById("held").hidden = true;
  document.getElementById("held").replaceChildren();
  if (hadRows) board.showSuitable(null);
}

// The explanation stands beside the period where there is room, and else above or below it.
function place(cell) {
  const box = cell.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = verdict;
  const limit = document.documentElement.clientWidth;
  const within = (value, size, most) => Math.max(8, Math.min(value, most - size - 8));
  let [left, top] = [box.right + 8, box.top];
  if (left + width > limit) left = box.left - width - 8;
  if (left < 0) [left, top] = [box.left, box.top > height + 16 ? box.top - height - 8 : box.bottom + 8];
  verdict.style.left = `${within(left, width, limit)}px`;
  verdict.style.top = `${within(top, height, window.innerHeight)}px`;
}

export function aim(cell, again = false) {
  if (cell === aimed && !again) return;
  aimed = cell;
  unmark("aimed");
  unmark("barred");
  clearTimeout(aimTimer);
  const area = areaOf(cell);
  if (held && takesHeld(area) && !held.areas.has(area)) aimTimer = setTimeout(rate, RESTING, area);
  const target = cell?.querySelector(".target:not(.here)");
  verdict.hidden = !target;
  if (!target) return;
  for (const period of [target.dataset.at, ...target.dataset.covers.split("\n")]) {
    cellOf(period, area)?.classList.add("aimed", ...(target.dataset.becomes ? [] : ["barred"]));
  }
  verdict.replaceChildren(...target.querySelector(".explanation").cloneNode(true).children);
  place(cell);
}

// The form that moves the held session to this period, or null if it cannot go there.
export async function moveTo(cell) {
  const own = held;
  await own?.rated;
  if (own && held === own && takesHeld(areaOf(cell))) await rate(areaOf(cell));
  const target = own && held === own && cell.querySelector(".target");
  if (!target) return null;
  if (target.matches(".here")) release();
  else if (!target.dataset.becomes) {
    aim(cell, true);
    const text = [...verdict.children].slice(0, 3).map((line) => line.textContent).join(" — ");
    toast(Object.assign(document.createElement("div"), { className: "notice error", textContent: text }));
  } else {
    const form = document.getElementById("move");
    const values = { session: own.block.dataset.token, period: target.dataset.at, room: target.dataset.room };
    for (const [name, value] of Object.entries(values)) form.elements[name].value = value;
    return { form, becomes: target.dataset.becomes };
  }
  return null;
}

document.addEventListener("scroll", () => verdict.hidden || place(aimed), true);
document.addEventListener("draftshown", release);
document.addEventListener("boardchanging", release);
