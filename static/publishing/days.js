// A published week marks today. On a phone it shows one day at a time, with a button for each day.

const SHORT_WEEK = 12; // A week that does not have today opens whole if it has no more sessions than this.

const week = document.querySelector("#week[data-today]");
const picker = week?.querySelector(".day-picker");
const days = [...(week?.querySelectorAll(".week-column") ?? [])];
const buttons = new Map();

// Without a day, it shows them all. The styles heed this only on a phone.
function show(chosen) {
  for (const day of days) day.classList.toggle("other-day", Boolean(chosen) && day !== chosen);
  for (const [day, button] of buttons) button.setAttribute("aria-pressed", day === chosen);
}

function addButton(day, ...content) {
  const button = Object.assign(document.createElement("button"), { type: "button", onclick: () => show(day) });
  button.append(...content);
  picker.append(button);
  buttons.set(day, button);
  return button;
}

const element = (tag, textContent, className = "") => Object.assign(document.createElement(tag), { textContent, className });

function addDay(day) {
  const { date } = day.dataset;
  const name = day.querySelector(".week-day-name").firstChild.textContent.split(" · ")[0].trim();
  const button = addButton(day, element("span", name), " ", date ? element("strong", Number(date.slice(8))) : "");
  if (day.querySelector(".week-block:is(.changed, .cancelled, .away, .event)")) {
    button.classList.add("has-changes");
    button.append(element("span", ` ${picker.dataset.changed}`, "visually-hidden"));
  }
  if (date === week.dataset.today) {
    day.classList.add("today");
    button.setAttribute("aria-current", "date");
  }
}

function firstShown() {
  const today = days.find((day) => day.dataset.date === week.dataset.today);
  if (today || week.querySelectorAll(".week-block").length <= SHORT_WEEK) return today;
  return days.find((day) => day.querySelector(".week-block"));
}

if (week) {
  days.forEach(addDay);
  addButton(undefined, picker.dataset.all);
  picker.hidden = false;
  show(firstShown());
  // If this week is open already, the link loads no page.
  week.querySelector("[data-to-today]")?.addEventListener("click", () => show(firstShown()));
}
