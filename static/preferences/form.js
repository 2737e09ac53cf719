// Saves the draft after each change, and shows what the server has to say about it.
"use strict";

const PAUSE = 400;
const RETRY = 5000;
const form = document.getElementById("answers");
const draftStatus = document.getElementById("draft-status");
const warnings = document.getElementById("warnings");
let timer, shownWarnings;
let changed = false;
let saving = false;

function post(options) {
  const body = new URLSearchParams(new FormData(form));
  body.set("autosave", "1");
  changed = false;
  return fetch(location.pathname, { method: "POST", body, ...options });
}

function saveIn(delay) {
  changed = true;
  clearTimeout(timer);
  timer = setTimeout(save, delay);
}

// Only one request is sent at a time, so that an earlier draft cannot overtake a later one.
async function save() {
  if (saving || !changed) return;
  saving = true;
  const response = await post().catch(() => null);
  const reply = await response?.json().catch(() => null);
  saving = false;
  // The user was signed out, or the link was withdrawn, so trying again would not help.
  if (response?.redirected || [403, 404, 410].includes(response?.status)) {
    draftStatus.textContent = form.dataset.refused;
    return;
  }
  if (!reply?.status) {
    draftStatus.textContent = form.dataset.unsaved;
    return saveIn(RETRY);
  }
  if (changed) return save();
  draftStatus.textContent = reply.status;
  if (reply.warnings !== shownWarnings) warnings.innerHTML = shownWarnings = reply.warnings;
}

const ticked = (part) => new Set([...part.querySelectorAll(":checked")].map((box) => box.value));
const followers = [...form.querySelectorAll(".follows [value=True]")];
const exceptions = document.getElementById("exceptions");

// Each grid shows the blocked periods. A course that follows the general grid gets its ticks, from which an exception starts.
function reflect() {
  const blocked = ticked(document.getElementById("blocked"));
  for (const box of form.querySelectorAll(":is(#wished, .course) [data-period-picker] input")) {
    box.parentElement.classList.toggle("blocked", blocked.has(box.value));
  }
  if (!exceptions) return;
  const general = ticked(document.getElementById("wished"));
  for (const follows of followers) {
    const course = follows.closest(".course");
    const [grid, tally] = [course.querySelector(".preferred"), course.querySelector(".tally")];
    if (follows.checked) for (const box of grid.querySelectorAll("input")) box.checked = general.has(box.value);
    const count = ticked(grid).size;
    tally.textContent = count ? `${tally.dataset.some} ${count}` : tally.dataset.none;
    tally.hidden = follows.checked;
  }
  const count = followers.filter((follows) => !follows.checked).length;
  exceptions.querySelector("strong").textContent = count;
  exceptions.hidden = !count;
}

exceptions?.querySelector("button").addEventListener("click", () => {
  for (const follows of followers) follows.checked = true;
  form.querySelector("#wished input").focus({ preventScroll: true });
  form.dispatchEvent(new Event("change"));
});

for (const name of ["input", "change"]) {
  form.addEventListener(name, () => {
    draftStatus.textContent = form.dataset.saving;
    reflect();
    saveIn(PAUSE);
  });
}

// On a phone, "Go" in a number field should close the keyboard and not submit a half-filled form.
form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("input")) event.preventDefault();
});

form.addEventListener("submit", () => { changed = false; });

// A phone may never come back to a page that has been hidden.
document.addEventListener("visibilitychange", () => {
  if (document.hidden && changed) post({ keepalive: true }).catch(() => null).then(() => saveIn(0));
});

reflect();
