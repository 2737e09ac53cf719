// Draws the data of charts.py, and keeps the result page up to date without loading the whole of it.
import { colourOf, config, drawFront, layout, ready } from "../runs/chart.js";
import { followRun } from "../runs/live.js";

const token = (name) => getComputedStyle(document.documentElement).getPropertyValue(name).trim();

// A point beyond the axes stands at their edge, as an arrowhead that can still be selected.
function outliers({ series, ranges: [[left, right], [bottom, top]], words }) {
  const points = series.flatMap((each) => each.points).filter(({ x, y }) => x > right || y > top);
  return {
    name: words.outside,
    showlegend: points.length > 0,
    x: points.map(({ x }) => Math.min(x, right - (right - left) / 100)),
    y: points.map(({ y }) => Math.min(y, top - (top - bottom) / 50)),
    text: points.map(({ text }) => text),
    customdata: points,
    hovertemplate: "%{text}<extra></extra>",
    mode: "markers",
    marker: { size: 12, color: token("--muted"), symbol: points.map(({ x }) => (x > right ? "triangle-right" : "triangle-up")) },
  };
}

// The costs that the workers have reached, by limit on changes. They are ahead of the stored timetables.
let ahead = new Map();

function drawChoice(element, data) {
  const fixed = "fixed" in element.dataset;
  for (const each of data.series) {
    each.latest = ahead.get(each.bound);
    for (const costs of each.latest ?? []) data.ranges.forEach((range, axis) => (range[0] = Math.min(range[0], costs[axis] - (range[1] - costs[axis]) / 20)));
  }
  const [x, y] = data.chosen;
  const marker = { size: 21, symbol: "circle-open", color: token("--ink"), line: { width: 2.5 } };
  const ring = { name: data.words.chosen, x: [x], y: [y], mode: "markers", marker, hoverinfo: "skip" };
  const changes = (look) => {
    [look.xaxis.range, look.yaxis.range] = data.ranges.map((range) => [...range]);
    // Where it is narrow, the usual legend is kept.
    if (fixed) look.legend = { tracegroupgap: 0, font: { size: 11 } };
    else if (element.clientWidth > 500) look.legend = { orientation: "h", y: 1, yanchor: "bottom", traceorder: "normal", font: { size: 12 } };
    look.uirevision = String(data.ranges);
    for (const mark of look.annotations) mark.standoff = 12;
  };
  return drawFront(element, data, changes, [outliers(data), ring]);
}

function drawGain(element, { x, labels, series, words }, separators) {
  const colours = [token("--accent"), token("--warning"), token("--info")];
  const traces = series.map(({ name, y }, index) => ({
    name,
    x,
    y,
    text: labels,
    mode: "lines+markers",
    hovertemplate: `%{text}<br>${name}: %{y:.1f}%<extra></extra>`,
    line: { color: colours[index], width: index ? 1.5 : 3, dash: ["solid", "dot", "dash"][index] },
    marker: { size: index ? 5 : 9 },
  }));
  const look = { ...layout(words.x, words.y, separators), legend: { orientation: "h", y: 1, yanchor: "bottom", font: { size: 11 } } };
  Object.assign(look.yaxis, { ticksuffix: "%", rangemode: "tozero" });
  look.xaxis.tickvals = x;
  return Plotly.react(element, traces, look, config);
}

async function draw() {
  const { choice, gain, area } = JSON.parse(document.getElementById("chart-data")?.textContent ?? "{}");
  const [choiceChart, gainChart, areaChart] = ["choice", "gain", "area"].map((name) => document.getElementById(`${name}-chart`));
  // The buttons for the limits carry their lines' colours, so the legend need not list the lines.
  const limits = [...document.querySelectorAll("#result .limits a")];
  limits.forEach((limit, index) => limit.style.setProperty("--colour", colourOf(index, limits.length)));
  if (document.getElementById("result")) for (const each of (choice ?? area)?.series ?? []) each.unlisted = true;
  if (choiceChart) await drawChoice(choiceChart, choice);
  if (gainChart) await drawGain(gainChart, gain, choice.separators);
  if (areaChart) await drawFront(areaChart, area);
}

// The address that the reader asked for last. An update of the run must not bring back an earlier selection.
let wanted = window.location.href;
let requests = 0;

// What the reader has unfolded or focused stays so. Returns whether the page was brought up to date.
async function show(url, { asked = true } = {}) {
  const ticket = ++requests;
  wanted = url;
  const html = await fetch(url).then((response) => response.text(), () => "");
  if (ticket !== requests || (!asked && isInUse())) return false;
  const fresh = new DOMParser().parseFromString(html, "text/html").getElementById("result");
  if (!fresh) {
    if (asked) window.location.assign(url);
    return false;
  }
  const old = document.getElementById("result");
  const focused = old.contains(document.activeElement) && document.activeElement.closest("[id]").id;
  const folds = [...old.querySelectorAll("details[id]")];
  // The charts are kept, so that they do not flicker.
  const charts = [...old.querySelectorAll("[id$='-chart']")];
  old.replaceWith(fresh);
  for (const chart of charts) document.getElementById(chart.id)?.replaceWith(chart);
  for (const { id, open } of folds) document.getElementById(id)?.toggleAttribute("open", open);
  history.replaceState(null, "", url);
  const again = focused && document.getElementById(focused);
  if (again) (again.matches("details") ? again.querySelector("summary") : again).focus({ preventScroll: true });
  await draw();
  return true;
}

// Nothing is replaced under a reader who is just pressing something or choosing from a menu.
const isInUse = () => Boolean(document.querySelector("#result :is(.menu[open], select:focus, :active)"));

async function showProgress({ updates, latest }) {
  const moved = JSON.stringify(latest) !== JSON.stringify([...ahead]);
  ahead = new Map(latest);
  if (isInUse()) return;
  if (String(updates) !== progress.dataset.updates) {
    if (await show(wanted, { asked: false })) progress.dataset.updates = updates;
  } else if (moved) await draw();
}

async function followSearch() {
  const panel = document.getElementById("searching");
  const state = panel && (await fetch(panel.dataset.url).then((response) => response.json()).catch(() => null));
  if (state?.active === false) await show(wanted);
  else if (state) {
    panel.querySelector("progress").value = state.fraction;
    panel.querySelector("#search-status").textContent = state.obstacle || state.text;
  }
  if (panel) setTimeout(followSearch, 1000);
}

// A point of the tab of details opens on the result tab, and one of the report opens nothing.
document.addEventListener("pointselect", (event) => {
  if (event.target.id !== "choice-chart") return;
  event.preventDefault();
  if (event.detail && document.getElementById("result")) show(event.detail.url);
});

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-explore]");
  if (link && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
    event.preventDefault();
    show(link.href);
  }
});

const progress = document.getElementById("run-progress");
ready.then(draw).then(() => {
  followSearch();
  if (progress) followRun(progress, showProgress);
});
