// A change to a control with data-refresh reads the list again. The page then returns to that control.
"use strict";

const KEY = "class-list-control";
const form = document.getElementById("preview");

form.addEventListener("change", ({ target }) => {
  if (!target.matches("[data-refresh]")) return;
  sessionStorage.setItem(KEY, target.id);
  form.requestSubmit(document.getElementById("refresh"));
});
form.addEventListener("submit", () => form.setAttribute("aria-busy", "true"));
window.addEventListener("pageshow", () => form.removeAttribute("aria-busy"));

document.getElementById(sessionStorage.getItem(KEY))?.focus();
sessionStorage.removeItem(KEY);
