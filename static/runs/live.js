// Follows a run while it lasts, then loads the page of its outcome.
import { drawFront, ready } from "./chart.js";

const PAUSE = 700;
const panel = document.getElementById("run-progress");
const obstacle = document.getElementById("run-obstacle");
let updates = panel.dataset.updates;
let drawn;

function warn(text) {
  if (obstacle.textContent !== text) obstacle.textContent = text;
  obstacle.hidden = !text;
}

// What the reader has unfolded or focused stays so.
function replaceResults(html) {
  const results = document.getElementById("run-results");
  const folds = [...results.querySelectorAll("details")].map(({ id, open }) => ({ id, open }));
  const focused = results.contains(document.activeElement) && document.activeElement.closest("[id]").id;
  results.innerHTML = html;
  for (const { id, open } of folds) document.getElementById(id)?.toggleAttribute("open", open);
  const again = focused && document.getElementById(focused);
  if (again) (again.querySelector("summary") ?? again).focus({ preventScroll: true });
}

async function show(state) {
  document.getElementById("run-activity").textContent = state.text;
  panel.querySelector("progress").value = state.fraction;
  warn(state.obstacle);
  updates = state.updates;
  if (state.results) replaceResults(state.results);
  if (state.chart.series.length && JSON.stringify(state.chart) !== drawn) {
    drawn = JSON.stringify(state.chart);
    document.getElementById("run-chart").hidden = false;
    await drawFront(document.getElementById("front-chart"), state.chart);
  }
}

async function follow() {
  const response = await fetch(`${panel.dataset.url}?updates=${updates}`).catch(() => null);
  // The user was signed out, or the run is gone. The reloaded page says which.
  const gone = response && (response.redirected || [403, 404].includes(response.status));
  const state = response?.ok && !gone && (await response.json().catch(() => null));
  if (gone || state?.active === false) return window.location.reload();
  if (state) await show(state);
  else warn(panel.dataset.offline);
  setTimeout(follow, document.hidden || !state ? 5 * PAUSE : PAUSE);
}

ready.then(follow);
