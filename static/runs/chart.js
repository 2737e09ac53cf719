// Draws the data of charts.front_chart.
// Selecting a point fires a "pointselect" event, and opens the timetable unless that is prevented.

// People with the common kinds of colour blindness can tell these colours apart too.
const COLOURS = ["#b4420f", "#d9930d", "#b05a93", "#4aa3d4", "#22578f", "#14635c"];
const DASHES = ["solid", "dot", "dash", "dashdot"];
const ABOVE = { orientation: "h", x: -0.15, y: 1.02, yanchor: "bottom", font: { size: 12 } };

const token = (name) => getComputedStyle(document.documentElement).getPropertyValue(name).trim();

// The look of every chart in the product.
export function layout(xTitle, yTitle, separators) {
  const axis = (text) => ({
    title: { text, standoff: 12, font: { size: 13 } },
    gridcolor: token("--sunken"),
    linecolor: token("--line-strong"),
    zeroline: false,
    separatethousands: true,
    exponentformat: "none",
    automargin: true,
    // On a touch screen a drag has to scroll the page.
    fixedrange: matchMedia("(pointer: coarse)").matches,
  });
  return {
    font: { family: getComputedStyle(document.body).fontFamily, size: 13, color: token("--ink") },
    margin: { t: 16, r: 12, b: 48, l: 48 },
    hovermode: "closest",
    hoverlabel: { bgcolor: token("--surface"), font: { family: getComputedStyle(document.body).fontFamily, color: token("--ink") }, align: "left" },
    separators,
    xaxis: axis(xTitle),
    yaxis: axis(yTitle),
  };
}

export const config = {
  responsive: true,
  displaylogo: false,
  displayModeBar: false,
  showSendToCloud: false,
  showTips: false,
};

export const colourOf = (index, count) => COLOURS[count < COLOURS.length ? COLOURS.length - count + index : index % COLOURS.length];

function series({ name, points, latest, current, unlisted }, index, all) {
  const colour = colourOf(index, all.length);
  const line = { color: colour, width: 1.75, dash: DASHES[Math.floor(index / COLOURS.length)] };
  const saved = {
    name,
    legendgroup: name,
    showlegend: !unlisted,
    x: points.map((point) => point.x),
    y: points.map((point) => point.y),
    text: points.map((point) => point.text),
    customdata: points,
    hovertemplate: "%{text}<extra></extra>",
    hoverlabel: { bordercolor: colour },
    mode: "lines+markers",
    opacity: current === false ? 0.45 : 1,
    cliponaxis: false,
    line,
    marker: {
      color: colour,
      opacity: 1,
      size: points.map((point) => (point.end ? 13 : 9)),
      symbol: points.map((point) => (point.end ? "diamond" : "circle")),
      line: { color: token("--surface"), width: 1 },
    },
  };
  if (!latest) return [saved];
  // While a run lasts, a faint line runs ahead of the stored timetables. It has no dots, since every dot can be opened.
  const ahead = {
    legendgroup: name,
    showlegend: false,
    x: latest.map(([x]) => x),
    y: latest.map(([, y]) => y),
    hoverinfo: "skip",
    mode: "lines",
    opacity: 0.5,
    line: { color: colour, width: 1.25, dash: "dot" },
  };
  return [ahead, saved];
}

// Such a marker takes no clicks, because a timetable can lie right under it.
function key(name, symbol, [x, y] = [null, null]) {
  const marker = { symbol, size: 10, color: token("--muted") };
  return { name, x: [x], y: [y], mode: "markers", marker, hoverinfo: "skip" };
}

// The planner's own timetable, if the page has one: see choosing/baseline_picker.html.
function baseline() {
  const source = document.getElementById("baseline-data");
  if (!source) return [];
  const { name, x, y, text } = JSON.parse(source.textContent);
  const marker = { symbol: "star", size: 19, color: token("--ink"), line: { color: token("--surface"), width: 1 } };
  return [{ name, x: [x], y: [y], text: [text], mode: "markers", marker, cliponaxis: false, hovertemplate: "%{text}<extra></extra>" }];
}

function listen(element) {
  element.on("plotly_hover", ({ points }) => element.classList.toggle("pointing", Boolean(points[0].customdata)));
  element.on("plotly_unhover", () => element.classList.remove("pointing"));
  element.on("plotly_click", ({ points: [{ customdata: point }] }) => {
    const event = new CustomEvent("pointselect", { detail: point, bubbles: true, cancelable: true });
    if (point && element.dispatchEvent(event)) window.location.assign(point.url);
  });
}

// The polygons overlap, so their colour is opaque. They lie below the grid lines.
function ruledOut({ ruled_out: polygons = [], words }) {
  return polygons.map((corners, index) => ({
    type: "path",
    path: `M${corners.join("L")}Z`,
    layer: "below",
    fillcolor: token("--line"),
    line: { width: 0 },
    name: words.ruled_out,
    showlegend: index === 0,
    legendgroup: "ruled out",
    legendrank: 2000,
  }));
}

function lookOf(element, data, changes) {
  const look = {
    ...layout(data.words.x, data.words.y, data.separators),
    uirevision: "kept", // new points leave the reader's zoom and hidden lines alone
    showlegend: true,
    shapes: ruledOut(data),
    legend: { tracegroupgap: 0, traceorder: "normal", ...(element.clientWidth < 700 && ABOVE) },
    annotations: data.marks.map(({ at: [x, y], text }) => ({ x, y, text, ax: -34, ay: 34, standoff: 6, arrowwidth: 1.5 })),
  };
  for (const { name, x: [x], y: [y] } of baseline()) look.annotations.push({ x, y, text: name, showarrow: false, yshift: 20, xanchor: "auto" });
  changes(look);
  return look;
}

// The legend's place depends on the width, which changes when a phone is turned.
function keepLegendInPlace(element, legendNow) {
  let shown = JSON.stringify(legendNow());
  new ResizeObserver(() => {
    const wanted = JSON.stringify(legendNow());
    if (wanted !== shown && element.clientWidth) Plotly.relayout(element, { legend: JSON.parse((shown = wanted)) });
  }).observe(element);
}

function shading({ area, words }) {
  const [x, y] = [0, 1].map((axis) => area.map((corner) => corner[axis]));
  const line = { width: 1, color: token("--accent") };
  return { name: words.area, x, y, mode: "lines", fill: "toself", fillcolor: `${token("--accent")}26`, line, hoverinfo: "skip" };
}

// `changes` is applied to the layout before drawing, and the traces in `above` are drawn last.
export async function drawFront(element, data, changes = () => {}, above = []) {
  const traces = data.series.flatMap(series);
  if (data.area) traces.unshift({ ...shading(data), legendrank: 2000 });
  if (data.series.some(({ latest }) => latest)) {
    traces.push({ ...key(data.words.latest), mode: "lines", line: { color: token("--muted"), width: 1.25, dash: "dot" } });
  }
  if (data.series.some(({ points }) => points.some((point) => point.end))) traces.push(key(data.words.end, "diamond"));
  if (data.corner) traces.push(key(data.words.corner, "x", data.corner));
  traces.push(...baseline(), ...above);
  const isNew = !element.on;
  await Plotly.react(element, traces, lookOf(element, data, changes), config);
  element.legendNow = () => lookOf(element, data, changes).legend;
  if (isNew) {
    listen(element);
    keepLegendInPlace(element, () => element.legendNow());
  }
}

// Drawing waits for this event, because by then all deferred scripts have run, Plotly among them.
// It also waits for the font, with which Plotly measures its texts.
export const ready = new Promise((resolve) => {
  if (window.Plotly) resolve();
  else document.addEventListener("DOMContentLoaded", resolve);
}).then(() => document.fonts.ready);
