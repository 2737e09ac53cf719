// The week grid: a session's details, and the switches that hide sessions.

const GAP = 8;

// The details stand beside the session where there is room. On a phone, the styles put them at the bottom instead.
function showDetails(block) {
  const dialog = block.closest(".week-view").querySelector(".week-details");
  const content = dialog.firstElementChild;
  content.className = block.className.replace("week-block", "week-detail");
  content.replaceChildren(...block.cloneNode(true).children);
  for (const link of content.querySelectorAll("a")) link.hidden = false;
  dialog.showModal();
  const { left, right, top } = block.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = dialog;
  const x = right + width + 2 * GAP < document.documentElement.clientWidth ? right + GAP : left - width - GAP;
  dialog.style.setProperty("--left", `${Math.max(GAP, x)}px`);
  dialog.style.setProperty("--top", `${Math.max(GAP, Math.min(top, window.innerHeight - height - GAP))}px`);
}

document.addEventListener("click", ({ target }) => {
  const block = target.closest(".week-block[aria-haspopup]");
  if (block) showDetails(block);
  else if (target.matches(".week-details")) target.close();
});

document.addEventListener("keydown", (event) => {
  if (!["Enter", " "].includes(event.key) || !event.target.matches(".week-block[aria-haspopup]")) return;
  event.preventDefault();
  showDetails(event.target);
});

// A choice lasts while this tab is open, so that it holds from one week to the next.
const keyOf = (box) => `fairweek-hide-${box.dataset.hide}`;

function setSwitches() {
  for (const box of document.querySelectorAll("[data-hide]")) box.checked = Boolean(sessionStorage.getItem(keyOf(box)));
}

document.addEventListener("change", ({ target }) => {
  if (!target.matches("[data-hide]")) return;
  sessionStorage.setItem(keyOf(target), target.checked ? "yes" : "");
  setSwitches();
});

document.addEventListener("draftshown", setSwitches);
setSwitches();
