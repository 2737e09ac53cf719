// Behaviour that any page can ask for with an attribute:
//   data-confirm="question"  on a form or its button: ask before sending
//   data-autosubmit          on a control: send its form when it changes
//   data-copy="Copied"       on a button in a .copy: copy the input beside it, then show this word
//   data-print               on a button: print the page
"use strict";

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
});

document.addEventListener("change", (event) => {
  if (event.target.matches("[data-autosubmit]")) event.target.form.requestSubmit();
});

document.addEventListener("click", (event) => {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (!menu.contains(event.target)) menu.open = false;
  }
  if (event.target.closest("[data-print]")) window.print();
  const button = event.target.closest("[data-copy]");
  if (button) {
    button.parentElement.querySelector("input").select();
    // Unlike the clipboard API, this also works without HTTPS.
    if (document.execCommand("copy")) button.textContent = button.dataset.copy;
  }
});

document.addEventListener("keydown", (event) => {
  const menu = event.key === "Escape" && event.target.closest(".menu[open]");
  if (menu) {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});

// A menu opens towards the side that has room.
document.addEventListener("toggle", ({ target }) => {
  if (target.matches(".menu[open]") && target.lastElementChild.getBoundingClientRect().left < 0) {
    target.classList.add("from-left");
  }
}, true);

// On a phone the menu beside the page is folded away.
const sidebarToggle = document.querySelector(".sidebar-toggle");
sidebarToggle?.addEventListener("click", () => {
  sidebarToggle.setAttribute("aria-expanded", sidebarToggle.getAttribute("aria-expanded") === "false");
});

// The slash key leads to the term's search, unless the reader is typing.
document.addEventListener("keydown", (event) => {
  const search = document.getElementById("term-search");
  if (event.key !== "/" || !search || event.ctrlKey || event.metaKey || event.target.closest("input, select, textarea")) return;
  event.preventDefault();
  sidebarToggle.setAttribute("aria-expanded", "true");
  search.focus();
  search.select();
});
