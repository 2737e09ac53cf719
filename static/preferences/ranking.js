// Ranking by choosing the items in turn. The selects behind the buttons hold the places, and work without this too.
"use strict";

const items = [...document.querySelectorAll("#ranking li")].map((row) => {
  const [label, select, button] = [row.firstElementChild, row.querySelector("select"), document.createElement("button")];
  button.type = "button";
  button.className = "button wide";
  button.append(document.createElement("b"), " ", label.lastElementChild.textContent);
  label.hidden = true;
  row.append(button);
  return { select, button };
});
let ranked = items.filter(({ select }) => select.value).sort((a, b) => a.select.value - b.select.value);

function show() {
  for (const item of items) {
    const place = ranked.indexOf(item) + 1;
    item.select.value = item.button.firstElementChild.textContent = place || "";
    item.button.setAttribute("aria-pressed", place > 0);
  }
}

for (const item of items) {
  item.button.addEventListener("click", () => {
    ranked = ranked.includes(item) ? ranked.filter((other) => other !== item) : [...ranked, item];
    show();
  });
}
show();
