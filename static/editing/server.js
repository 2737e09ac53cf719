// Talking to the server, which judges every move. After a change it sends the whole page, and the editor shows that.

const TOAST_SECONDS = { success: 5, other: 12 };
const SCROLLING = [".week-wrap", ".tray"];
let toastTimer;

export const editor = () => document.getElementById("editor");
const parse = (html) => new DOMParser().parseFromString(html, "text/html");

export function toast(...notices) {
  const box = document.getElementById("toast");
  const welcome = notices.every((notice) => notice.matches(".success"));
  box.replaceChildren(...notices);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => box.replaceChildren(), 1000 * TOAST_SECONDS[welcome ? "success" : "other"]);
}

function offline() {
  toast(Object.assign(document.createElement("div"), { className: "notice error", textContent: editor().dataset.offline }));
}

async function showPage(response) {
  if (!response || response.status >= 500) return offline();
  const page = parse(await response.text());
  // The user was signed out, or the draft is gone. The reloaded page says which.
  if (!page.getElementById("editor")) return window.location.reload();
  const scrolled = SCROLLING.map((selector) => document.querySelector(selector)).map((box) => [box?.scrollLeft, box?.scrollTop]);
  toast(...page.querySelectorAll("#main > .notice"));
  document.getElementById("main").replaceWith(page.getElementById("main"));
  document.dispatchEvent(new Event("draftshown"));
  SCROLLING.forEach((selector, position) => document.querySelector(selector)?.scrollTo(...scrolled[position]));
}

export async function send(form, submitter) {
  const url = (submitter?.getAttribute("formaction") ?? form.getAttribute("action")) + window.location.search;
  await showPage(await fetch(url, { method: "POST", body: new FormData(form, submitter) }).catch(() => null));
}

// The elements of a piece of the page, or null if it could not be had.
export async function piece(url, values = {}) {
  const asked = editor();
  const query = new URLSearchParams({ ...Object.fromEntries(new URLSearchParams(window.location.search)), ...values });
  query.set("version", asked.dataset.version);
  const response = await fetch(`${url}?${query}`).catch(() => null);
  if (response?.ok && !response.redirected) return [...parse(await response.text()).body.children];
  if (!response || response.status >= 500) offline();
  else if (asked.isConnected) await showPage(await fetch(window.location.href).catch(() => null));
  return null;
}
