// The search among the waiting sessions. It lasts while sessions are being placed.
import { hasWords, plain } from "../runs/search.js";

let query = "";

function search() {
  const [field, tray] = [document.getElementById("tray-search"), document.querySelector(".tray")];
  if (!field) return;
  if (field.value !== query) field.value = query;
  const has = hasWords(query);
  let found = 0;
  for (const block of tray.querySelectorAll(".week-block")) {
    block.hidden = !has(plain(block.textContent, block.dataset.course)) || ++found > Number(tray.dataset.most);
  }
  for (const heading of tray.querySelectorAll("h3")) heading.hidden = Boolean(query);
  document.getElementById("tray-more").hidden = found <= Number(tray.dataset.most);
  document.getElementById("tray-none").hidden = found > 0;
}

document.addEventListener("input", ({ target }) => {
  if (target.id !== "tray-search") return;
  query = target.value;
  search();
});

document.addEventListener("draftshown", () => query && search());
