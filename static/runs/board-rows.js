// The elements of the board, made from the data of planning/runs/board.py.

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

// Each session takes the first lane that is free, so that those at the same time stand below each other.
export function inLanes(entries) {
  const freeFrom = [];
  entries.sort((a, b) => a.session.period - b.session.period);
  for (const entry of entries) {
    const free = freeFrom.findIndex((period) => period <= entry.session.period);
    entry.lane = free < 0 ? freeFrom.length : free;
    freeFrom[entry.lane] = entry.session.period + entry.session.length;
  }
  return Math.max(1, freeFrom.length);
}

export function rowElement(row, kind, lanes) {
  const made = element("div", "board-row");
  made.dataset.row = row.id;
  if (kind === "room" && row.id) made.dataset.room = row.id;
  made.style.setProperty("--lanes", lanes);
  return made;
}

// The name leads to the row's own week.
export function nameElement(row, { kind, weeks }) {
  const href = `${weeks}?${new URLSearchParams({ by: kind, of: row.id })}#week`;
  const title = row.id ? Object.assign(element("a", "", row.name), { href }) : row.name;
  const name = element("div", "board-name", element("strong", "", title), element("span", "", row.note ?? ""));
  name.title = [row.name, row.note].filter(Boolean).join("\n");
  return name;
}

// A line before a column marks a new day or a long pause.
const edgeOf = (data, slot) => (slot === 0 ? "new-day" : data.pauses.includes(slot) ? "after-pause" : "");

export function headings(data, periods) {
  const slots = data.slots.length;
  const days = periods.filter((period) => period % slots === 0).map((period, position) => {
    const day = element("div", "board-day new-day", element("span", "", data.days[period / slots]));
    day.style.gridColumn = `${2 + position * slots} / span ${slots}`;
    return day;
  });
  const times = periods.map((period, position) => {
    const time = element("div", `board-time ${edgeOf(data, period % slots)}`, data.slots[period % slots].start);
    time.style.gridColumn = 2 + position;
    return time;
  });
  return [...days, ...times];
}

export function cells(data, periods, closed = []) {
  return periods.map((period, position) => {
    const cell = element("div", `week-cell ${edgeOf(data, period % data.slots.length)}`);
    cell.classList.toggle("closed", closed.includes(period) || data.closed.includes(period));
    cell.dataset.period = data.periods[period];
    cell.style.gridColumn = 2 + position;
    return cell;
  });
}

// It has the parts of a block in the week, so the same styles and details serve both. `words` are the board's attributes.
export function blockElement(data, { session, role, lane }, rowId, firstPeriod, words) {
  const day = data.days[Math.floor(session.period / data.slots.length)];
  const tags = role === "taken" ? [["", words.taken]] : [...(session.tags ?? [])];
  if (session.weeks) tags.push(["", session.weeks]);
  const what = [session.room, session.what].filter(Boolean).join(" · ");
  const inOwnRoom = words.kind === "room" && role !== "taken" && rowId;
  const block = element(
    "div",
    `week-block colour-${session.colour} ${role}`,
    element("strong", "", session.title),
    element("span", "week-tags", ...tags.map(([name, text]) => element("span", `week-tag ${name}`, `${text} `))),
    element("span", "week-what", inOwnRoom ? session.what : what),
    element("span", "week-time", `${day}, ${session.time}`),
    element("span", "week-more", [session.people, role === "elective" && words.elective].filter(Boolean).join(" · ")),
  );
  Object.assign(block, { tabIndex: 0, title: [session.title, `${day}, ${session.time}`, what, session.people].join("\n").trim() });
  block.setAttribute("role", "button");
  block.dataset.course = session.course;
  if (session.token && role !== "taken") {
    block.dataset.token = session.token;
    block.setAttribute("aria-describedby", "how");
    block.toggleAttribute("data-others", !session.mine);
    block.toggleAttribute("data-broken", tags.some(([name]) => name === "broken"));
  } else {
    block.setAttribute("aria-haspopup", "dialog");
  }
  block.style.gridArea = `${lane + 1} / ${2 + session.period - firstPeriod} / auto / span ${session.length}`;
  return block;
}
