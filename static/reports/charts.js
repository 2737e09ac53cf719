// Draws the charts of planning.reports. Each element names its chart in data-chart.
import { config, layout, ready } from "../runs/chart.js";

const { charts, separators } = JSON.parse(document.getElementById("report-data").textContent);
const token = (name) => getComputedStyle(document.documentElement).getPropertyValue(name).trim();
const FULL = "#4fa89c"; // light enough for dark figures on it
const indexes = (list) => list.map((_, index) => index);

// Names are set as the text of ticks, or Plotly would read some of them as numbers or dates.
const named = (names) => ({ tickvals: indexes(names), ticktext: names, showgrid: false, ticks: "", ticklabelstandoff: 4 });

// Each returns its trace, and what it changes about the two axes.
const DRAWINGS = {
  // The names stand in the bars, which leaves them room on a phone.
  busiest: ({ names, hours }) => [
    {
      type: "bar", orientation: "h", x: hours, y: indexes(names), marker: { color: token("--accent") },
      text: names, insidetextanchor: "start", textangle: 0, textfont: { size: 12 }, hovertemplate: "%{text}: %{x}<extra></extra>",
    },
    {},
    { visible: false, range: [Math.max(names.length, 6) - 0.5, -0.5] },
  ],
  spread: ({ step, counts, texts }) => [
    { type: "bar", x: indexes(counts).map((index) => (index + 0.5) * step), y: counts, width: step * 0.92, customdata: texts, marker: { color: token("--accent") }, hovertemplate: "%{customdata}: %{y}<extra></extra>" },
    { dtick: counts.length > 7 ? 2 * step : step, range: [0, counts.length * step], showgrid: false },
    Math.max(...counts) < 6 ? { dtick: 1 } : {},
  ],
  rooms: ({ time, filled, seats, texts }) => {
    const largest = Math.max(1, ...seats);
    const size = seats.map((own) => 6 + (seats.length > 100 ? 8 : 18) * Math.sqrt(own / largest));
    const marker = { size, color: token("--accent"), opacity: 0.55, line: { color: token("--surface"), width: 1 } };
    return [
      { mode: "markers", x: time, y: filled, text: texts, marker, cliponaxis: false, hovertemplate: "%{text}<extra></extra>" },
      { range: [0, 104], ticksuffix: "%" },
      { range: [0, Math.max(100, ...filled) + 4], ticksuffix: "%" },
    ];
  },
  periods: ({ days, starts, shares }) => [
    {
      type: "heatmap", z: shares, zmin: 0, zmax: 100, xgap: 3, ygap: starts.length > 16 ? 1 : 3, showscale: false, hoverongaps: false,
      colorscale: [[0, token("--page")], [1, FULL]],
      text: shares.map((row) => row.map((share) => (share === null ? "" : `${share}%`))),
      texttemplate: starts.length > 16 ? "" : "%{text}",
      textfont: { size: 12, color: token("--ink") },
      customdata: starts.map((start) => days.map((day) => `${day} ${start}`)),
      hovertemplate: "%{customdata}: %{text}<extra></extra>",
    },
    { ...named(days), side: "top", showline: false },
    { ...named(starts.map((start, index) => (index % Math.ceil(starts.length / 16) ? "" : start))), autorange: "reversed", showline: false },
  ],
};

await ready;
for (const element of document.querySelectorAll("[data-chart]")) {
  const data = charts[element.dataset.chart];
  const [trace, x, y] = DRAWINGS[element.dataset.chart](data);
  const look = layout(data.x ?? "", data.y ?? "", separators);
  Object.assign(look.xaxis, x, { fixedrange: true });
  Object.assign(look.yaxis, y, { fixedrange: true });
  if (!data.x) look.margin.b = 12;
  if (!data.y) look.margin.l = 6;
  Plotly.newPlot(element, [trace], look, config);
}
