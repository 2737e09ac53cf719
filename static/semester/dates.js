// The forms for single dates:
//   data-keep-length   around a start and an end: the end moves with the start
//   data-go-to-date    on a date: send its form once a date is picked
//   data-choose-all    on a button: choose this remedy for every meeting
//   data-dates         around the dates of an event

const DAY = 24 * 60 * 60 * 1000;
const field = (part, name) => part.querySelector(`[name$="${name}"]`);

document.addEventListener("change", ({ target }) => {
  const times = target.closest("[data-keep-length]");
  if (!times || target !== field(times, "start") || !target.value) return;
  const [end, before] = [field(times, "end"), target.dataset.before ?? target.defaultValue];
  if (before && end.value) end.valueAsNumber += target.valueAsNumber - Date.parse(`1970-01-01T${before}Z`);
  target.dataset.before = target.value;
});

// A date that is being typed changes with every key, so it waits for Enter.
for (const input of document.querySelectorAll("[data-go-to-date]")) {
  let isTyping = false;
  input.addEventListener("keydown", () => (isTyping = true));
  input.addEventListener("pointerdown", () => (isTyping = false));
  input.addEventListener("change", () => isTyping || input.form.requestSubmit());
}

for (const button of document.querySelectorAll("[data-choose-all]")) {
  button.addEventListener("click", () => {
    for (const select of button.form.querySelectorAll("select")) select.value = button.dataset.chooseAll;
  });
}

function setUpDates(section) {
  const [list, total] = [section.querySelector("ul.event-dates"), field(section, "TOTAL_FORMS")];
  const holidays = JSON.parse(document.getElementById("holidays").textContent);
  const until = document.getElementById("repeat-until");
  const shown = () => [...list.children].filter((row) => !row.hidden);
  const text = (time) => new Date(time).toISOString().slice(0, 10);

  function add(model, date) {
    list.insertAdjacentHTML("beforeend", section.querySelector("template").innerHTML.replaceAll("__prefix__", total.value++));
    const row = list.lastElementChild;
    for (const name of model ? ["start", "end", "rooms"] : []) field(row, name).defaultValue = field(model, name).value;
    field(row, "date").value = date;
    return row;
  }

  function repeat() {
    const model = shown().at(-1);
    if (!model?.querySelector("input").value) return model?.querySelector("input").focus();
    if (!until.value) return until.focus();
    for (let time = field(model, "date").valueAsNumber + 7 * DAY; time <= until.valueAsNumber; time += 7 * DAY) {
      if (shown().length >= section.dataset.most) break;
      if (!holidays.some(([first, last]) => first <= text(time) && text(time) <= last)) add(model, text(time));
    }
  }

  until.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    repeat();
  });
  section.addEventListener("click", ({ target }) => {
    if (target.matches("[data-repeat]")) repeat();
    if (target.matches("[data-add-date]")) {
      const model = shown().at(-1);
      const last = model && field(model, "date").valueAsNumber;
      field(add(model, last ? text(last + 7 * DAY) : ""), "date").focus();
    }
    if (target.matches("[data-remove-date]")) {
      const row = target.closest("li");
      row.hidden = field(row, "DELETE").checked = true;
      section.querySelector("[data-add-date]").focus();
    }
  });
}

document.querySelectorAll("[data-dates]").forEach(setUpDates);
