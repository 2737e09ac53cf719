// The session that is held: its verdict in every period, the explanation beside the period aimed at, and its panel.
import { editor, piece, toast } from "./server.js";

const verdict = document.getElementById("verdict");
const cells = () => [...document.querySelectorAll(".week-cell")];
const unmark = (name) => document.querySelectorAll(`.${name}`).forEach((element) => element.classList.remove(name));

export const cellOf = (period) => cells().find((cell) => cell.dataset.period === period);
export const blockOf = (token) => [...document.querySelectorAll("[data-token]")].find((b) => b.dataset.token === token);

// { block, rated, described }: the last two resolve when the periods and the panel are shown.
export let held = null;
let aimed = null;

export function hold(block) {
  if (held?.block === block) return held;
  release();
  const own = (held = { block });
  const panel = document.getElementById("held");
  const values = { session: block.dataset.token };
  block.classList.add("held");
  editor().classList.add("holding");
  panel.hidden = false;
  panel.ariaBusy = "true";
  own.rated = piece(editor().dataset.periods, values).then((targets) => {
    if (held !== own) return;
    if (!targets) return release();
    for (const target of targets) {
      if (target.dataset.along) blockOf(target.dataset.along)?.classList.add("held");
      else cellOf(target.dataset.at)?.append(target);
    }
    aim(aimed, true);
  });
  own.described = own.rated.then(async () => {
    const parts = held === own && (await piece(editor().dataset.panel, values));
    if (!parts || held !== own) return;
    panel.replaceChildren(...parts);
    panel.ariaBusy = "false";
  });
  return own;
}

export function release() {
  held = null;
  aim(null);
  unmark("held");
  unmark("holding");
  document.querySelectorAll(".target").forEach((target) => target.remove());
  document.getElementById("held").hidden = true;
  document.getElementById("held").replaceChildren();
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
  const target = cell?.querySelector(".target:not(.here)");
  verdict.hidden = !target;
  if (!target) return;
  for (const period of [target.dataset.at, ...target.dataset.covers.split("\n")]) {
    cellOf(period)?.classList.add("aimed", ...(target.dataset.becomes ? [] : ["barred"]));
  }
  verdict.replaceChildren(...target.querySelector(".explanation").cloneNode(true).children);
  place(cell);
}

// The form that moves the held session to this period, or null if it cannot go there.
export async function moveTo(cell) {
  const own = held;
  await own?.rated;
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

// The period that an arrow key leads to. The cells stand day by day.
export function neighbour(cell, key) {
  const all = cells();
  const slots = cell.parentElement.querySelectorAll(".week-cell").length;
  const step = { ArrowUp: -1, ArrowDown: 1, ArrowLeft: -slots, ArrowRight: slots }[key];
  const next = all[all.indexOf(cell) + step];
  return next && (Math.abs(step) === slots || next.parentElement === cell.parentElement) ? next : cell;
}

document.addEventListener("scroll", () => verdict.hidden || place(aimed), true);
document.addEventListener("draftshown", release);
