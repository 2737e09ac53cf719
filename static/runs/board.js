// The board: its search and filters. A row gets its contents when it comes near the window, so a large term opens quickly.
import { blockElement, cells, headings, inLanes, nameElement, rowElement } from "./board-rows.js";
import { hasWords, plain } from "./search.js";

const PIXELS_AHEAD = 300;
const REM_PER_MINUTE = 0.048;
const NARROWEST_REM = 2.75;
let data, wrap, form, periods;
let rows = [];
let scrolled = [0, 0];
// The codes of the rows in which the session that the editor holds may stand, or null.
let suitable = null;

const filters = () => Object.fromEntries(new FormData(form));

function open() {
  const before = scrolled;
  [wrap, form, suitable] = [document.getElementById("board"), document.getElementById("board-filters"), null];
  data = JSON.parse(document.getElementById("board-data").textContent);
  const query = new URLSearchParams(window.location.search);
  for (const control of form.elements) {
    if (control.type === "checkbox") control.checked = query.has(control.name);
    else control.value = query.get(control.name) ?? "";
    if (control.selectedIndex < 0) control.selectedIndex = 0;
  }
  build();
  wrap.scrollTo(...before);
  fillRowsInView();
  wrap.addEventListener("scroll", fillRowsInView);
}

function build() {
  const { day, electives, fit } = filters();
  const slots = data.slots.length;
  periods = [...data.periods.keys()].filter((period) => !day || Math.floor(period / slots) === Number(day));
  const within = (session) => session.period >= periods[0] && session.period <= periods.at(-1);
  const widths = periods.map((period) => {
    const { minutes } = data.slots[period % slots];
    return `minmax(${fit ? 0 : Math.max(NARROWEST_REM, minutes * REM_PER_MINUTE)}rem, ${minutes}fr)`;
  });
  wrap.classList.toggle("fit", Boolean(fit));
  wrap.style.setProperty("--periods", widths.join(" "));
  const [times, sums] = wrap.querySelector(".board-head").children;
  times.replaceChildren(times.firstElementChild, ...headings(data, periods));
  sums.replaceChildren(sums.firstElementChild, ...countedCells());
  rows = data.rows.map((row) => {
    const lists = Object.entries({ own: row.sessions, elective: electives ? row.electives : [], taken: row.taken });
    const entries = lists.flatMap(([role, list]) => list.map((position) => ({ role, session: data.sessions[position] })));
    const shown = entries.filter(({ session }) => within(session));
    return { ...row, entries: shown, element: rowElement(row, wrap.dataset.kind, inLanes(shown)) };
  });
  wrap.querySelector(".board-rows").replaceChildren(...rows.map((row) => row.element));
  filter();
}

function countedCells() {
  const counts = data.periods.map(() => 0);
  for (const { period, length } of data.sessions) for (let step = 0; step < length; step++) counts[period + step]++;
  return cells(data, periods).map((cell, position) => {
    cell.append(Object.assign(document.createElement("span"), { className: "idle", textContent: counts[periods[position]] }));
    return cell;
  });
}

// A row is shown if its own name has all the words, or one of its sessions has. Those sessions stand out.
function filter() {
  const { q, site, seats, only, suitable: onlySuitable } = filters();
  const has = hasWords(q);
  const matches = (thing, ...texts) => !q || has((thing.text ??= plain(...texts)));
  const marked = !["", "used", "free"].includes(only);
  for (const row of rows) {
    const named = matches(row, row.name, row.id, row.note);
    const own = row.entries.filter(({ role }) => role !== "taken");
    for (const entry of own) {
      const { session: s } = entry;
      const hasMark = !marked || (only === "mine" ? s.mine : s.tags?.some(([name]) => name === only));
      entry.found = (marked || !named) && hasMark && (named || matches(s, s.title, s.course, s.what, s.room, s.people));
      entry.block?.classList.toggle("found", Boolean(entry.found));
    }
    const found = own.some((entry) => entry.found) || (named && !marked);
    const used = only === "used" ? own.length : only !== "free" || !row.entries.length;
    const wanted = onlySuitable && suitable ? suitable.has(row.id) || row.element.querySelector(".held") : found && used;
    row.element.hidden = !wanted || (site && row.site !== site) || (seats && !(row.seats >= Number(seats)));
    row.element.classList.toggle("unsuitable", Boolean(suitable && !suitable.has(row.id)));
  }
  const shown = rows.filter((row) => !row.element.hidden).length;
  const count = document.getElementById("board-count");
  count.textContent = count.dataset.text.replace("{shown}", shown).replace("{all}", rows.length);
  wrap.querySelector(".board-empty").hidden = shown > 0;
}

function fill(row) {
  if (row.element.firstChild) return;
  for (const entry of row.entries) {
    entry.block = blockElement(data, entry, row.id, periods[0], wrap.dataset);
    entry.block.classList.toggle("found", Boolean(entry.found));
  }
  row.element.setAttribute("role", "group");
  row.element.setAttribute("aria-label", row.name);
  row.element.append(nameElement(row, wrap.dataset), ...cells(data, periods, row.closed), ...row.entries.map((entry) => entry.block));
}

// The first row beyond the margin is filled too, so that the keyboard always finds a next one.
function fillRowsInView() {
  const [top, bottom] = [wrap.scrollTop - PIXELS_AHEAD, wrap.scrollTop + wrap.clientHeight + PIXELS_AHEAD];
  const shown = rows.filter(({ element }) => !element.hidden);
  const near = ({ element } = {}) => element && element.offsetTop < bottom && element.offsetTop + element.offsetHeight > top;
  scrolled = [wrap.scrollLeft, wrap.scrollTop];
  shown.filter((row, position) => near(row) || near(shown[position - 1]) || near(shown[position + 1])).forEach(fill);
}

export function fillRow(element) {
  fill(rows.find((row) => row.element === element));
}

// Draw the rows that have this session, wherever they are, so that the editor can find it.
export function fillRowsOf(token) {
  rows.filter((row) => !row.element.hidden && row.entries.some(({ session }) => session.token === token)).forEach(fill);
}

export function showSuitable(codes) {
  suitable = codes;
  filter();
  fillRowsInView();
}

document.addEventListener("input", ({ target }) => {
  if (target.form !== form) return;
  const url = new URL(window.location.href);
  const values = filters();
  for (const { name } of form.elements) values[name] ? url.searchParams.set(name, values[name]) : url.searchParams.delete(name);
  window.history.replaceState(null, "", url);
  if (["day", "electives", "fit"].includes(target.name)) {
    document.dispatchEvent(new Event("boardchanging"));
    build();
  } else {
    filter();
    wrap.scrollTop = 0;
  }
  fillRowsInView();
  const found = target.name === "q" && wrap.querySelector(".board-row:not([hidden]) > .found");
  if (found) wrap.scrollLeft = found.offsetLeft - wrap.clientWidth / 2;
});

document.addEventListener("submit", (event) => event.target === form && event.preventDefault());
document.addEventListener("draftshown", open);
window.addEventListener("resize", fillRowsInView);
window.addEventListener("beforeprint", () => rows.filter((row) => !row.element.hidden).forEach(fill));
open();
