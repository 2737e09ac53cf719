// Draws the data of charts.py, and changes the selected timetable without loading the whole page.
import { config, drawFront, layout, ready } from "../runs/chart.js";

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

async function drawChoice(element, data) {
  const fixed = "fixed" in element.dataset;
  await drawFront(element, data, (look) => {
    [look.xaxis.range, look.yaxis.range] = data.ranges.map((range) => [...range]);
    // Where it is narrow, the usual legend is kept.
    if (fixed) look.legend = { tracegroupgap: 0, font: { size: 11 } };
    else if (element.clientWidth > 500) look.legend = { orientation: "h", y: 1, yanchor: "bottom", tracegroupgap: 0, font: { size: 11 } };
    look.uirevision = String(data.ranges);
    for (const mark of look.annotations) mark.standoff = 12;
  });
  const [x, y] = data.chosen;
  const ring = { size: 21, symbol: "circle-open", color: token("--ink"), line: { width: 2.5 } };
  await Plotly.addTraces(element, [outliers(data), { name: data.words.chosen, x: [x], y: [y], mode: "markers", marker: ring, hoverinfo: "skip" }]);
  const others = data.series.flatMap(({ current }, index) => (current ? [] : [index]));
  if (others.length) await Plotly.restyle(element, { opacity: 0.4 }, others);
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
  const tab = document.querySelector("#explorer .tabs [aria-current]");
  if (tab) tab.parentElement.scrollLeft = tab.offsetLeft - window.innerWidth / 3;
  const { choice, gain } = JSON.parse(document.getElementById("chart-data").textContent);
  await drawChoice(document.getElementById("choice-chart"), choice);
  const second = document.getElementById("gain-chart");
  if (second) await drawGain(second, gain, choice.separators);
}

let latest = 0;

async function show(url) {
  const ticket = ++latest;
  const html = await fetch(url).then((response) => response.text(), () => "");
  if (ticket !== latest) return;
  const fresh = new DOMParser().parseFromString(html, "text/html").getElementById("explorer");
  if (!fresh) return window.location.assign(url);
  const focused = document.activeElement.id;
  // The charts are kept, so that they do not flicker.
  const charts = [...document.querySelectorAll("#choice-chart, #gain-chart")];
  document.getElementById("explorer").replaceWith(fresh);
  for (const chart of charts) document.getElementById(chart.id)?.replaceWith(chart);
  history.replaceState(null, "", url);
  document.getElementById(focused)?.focus({ preventScroll: true });
  await draw();
}

async function followSearch() {
  const panel = document.getElementById("searching");
  const state = panel && (await fetch(panel.dataset.url).then((response) => response.json()).catch(() => null));
  if (state?.active === false) await show(window.location.href);
  else if (state) {
    panel.querySelector("progress").value = state.fraction;
    panel.querySelector("#search-status").textContent = state.obstacle || state.text;
  }
  if (panel) setTimeout(followSearch, 1000);
}

document.addEventListener("pointselect", (event) => {
  event.preventDefault();
  if (event.detail && document.getElementById("explorer")) show(event.detail.url);
});

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-explore]");
  if (link && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
    event.preventDefault();
    show(link.href);
  }
});

ready.then(draw).then(followSearch);
