// Follows the run behind a proposal, and loads the proposal when the run has ended.
const PAUSE = 700;
const panel = document.getElementById("proposal-progress");
const obstacle = document.getElementById("proposal-obstacle");

async function follow() {
  const response = await fetch(panel.dataset.url).catch(() => null);
  const gone = response && (response.redirected || [403, 404].includes(response.status));
  const state = response?.ok && !gone && (await response.json().catch(() => null));
  if (gone || state?.active === false) return window.location.reload();
  if (state) {
    document.getElementById("proposal-activity").textContent = state.text;
    panel.querySelector("progress").value = state.fraction;
    if (obstacle.textContent !== state.obstacle) obstacle.textContent = state.obstacle;
    obstacle.hidden = !state.obstacle;
  }
  setTimeout(follow, document.hidden || !state ? 5 * PAUSE : PAUSE);
}

follow();
