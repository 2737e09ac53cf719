// Follows a run while it lasts, then loads the page of its outcome.
const PAUSE = 700;

// `show` gets each answer of views.progress.
export async function followRun(panel, show) {
  const response = await fetch(panel.dataset.url).catch(() => null);
  // The user was signed out, or the run is gone. The reloaded page says which.
  const gone = response && (response.redirected || [403, 404].includes(response.status));
  const state = response?.ok && !gone && (await response.json().catch(() => null));
  if (gone || state?.active === false) return window.location.reload();
  const obstacle = document.getElementById("run-obstacle");
  const warning = state ? state.obstacle : panel.dataset.offline;
  if (obstacle.textContent !== warning) obstacle.textContent = warning;
  obstacle.hidden = !warning;
  if (state) {
    document.getElementById("run-activity").textContent = state.text;
    panel.querySelector("progress").value = state.fraction;
    await show(state);
  }
  setTimeout(() => followRun(panel, show), document.hidden || !state ? 5 * PAUSE : PAUSE);
}
