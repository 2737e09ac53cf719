// Finding periods and sessions. An area has each period once: it is the week, or one row of the board.

export const board = document.getElementById("board") && (await import("../runs/board.js"));

const AREA = ".week, .board-row";
const cellsIn = (area) => [...area.querySelectorAll(".week-cell")];

export const areaOf = (element) => element?.closest(AREA);
// On the board it is the row under the times, in which a session gets the best room.
export const firstArea = () => document.querySelector(AREA);
export const cellOf = (period, area = firstArea()) => cellsIn(area).find((cell) => cell.dataset.period === period);

// The board may show a session in several rows. The one with the code `row` is preferred.
export function blockOf(token, row) {
  if (!token) return undefined;
  board?.fillRowsOf(token);
  const blocks = [...document.querySelectorAll("[data-token]")].filter((b) => b.dataset.token === token && !b.closest("[hidden]"));
  return blocks.find((block) => areaOf(block)?.dataset.row === row) ?? blocks[0];
}

// The period under the pointer, unless a heading covers it.
export function cellAt({ clientX, clientY }) {
  const found = document.elementsFromPoint(clientX, clientY).find((e) => e.matches(".week-cell, .week-axis, .week-day-name, .board-name, .board-times, #held"));
  return found?.matches(".week-cell") ? found : null;
}

// The period that an arrow key leads to.
export function neighbour(cell, key) {
  return (board ? onBoard(cell, key) : inWeek(cell, key)) ?? cell;
}

// The cells stand day by day.
function inWeek(cell, key) {
  const all = cellsIn(areaOf(cell));
  const slots = cellsIn(cell.parentElement).length;
  const step = { ArrowUp: -1, ArrowDown: 1, ArrowLeft: -slots, ArrowRight: slots }[key];
  const next = all[all.indexOf(cell) + step];
  return Math.abs(step) === slots || next?.parentElement === cell.parentElement ? next : undefined;
}

// Up and down lead past the rows that do not suit the held session.
function onBoard(cell, key) {
  const [area, step] = [areaOf(cell), ["ArrowUp", "ArrowLeft"].includes(key) ? -1 : 1];
  if (["ArrowLeft", "ArrowRight"].includes(key)) return cellsIn(area)[cellsIn(area).indexOf(cell) + step];
  const rows = [...document.querySelectorAll(".board-row:not([hidden])")].filter((row) => row === area || !row.matches(".unsuitable"));
  const next = rows[rows.indexOf(area) + step];
  if (next?.matches(":empty")) board.fillRow(next);
  return next && cellOf(cell.dataset.period, next);
}
