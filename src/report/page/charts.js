"use strict";

// Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
const COLOURS = {
  blue: "#0072b2",
  orange: "#e69f00",
  green: "#009e73",
  red: "#d55e00",
  purple: "#cc79a7",
  sky: "#56b4e9",
  black: "#000000",
  yellow: "#f0e442",
  grey: "#999999",
};
const SERIES_COLOURS = Object.values(COLOURS);
const DASHES = [[], [7, 3], [2, 2], [10, 3, 2, 3]];

/**
 * @param {number} index
 * @returns {string}
 */
function seriesColour(index) {
  return SERIES_COLOURS[index % SERIES_COLOURS.length];
}

/**
 * Lines differ in dash as well as colour, for a printer with no colour.
 * @param {string} label
 * @param {Dataset["data"]} data
 * @param {number} index
 * @param {string} [colour]
 * @returns {Dataset}
 */
function line(label, data, index, colour = seriesColour(index)) {
  return {
    label,
    data,
    type: "line",
    borderColor: colour,
    backgroundColor: colour,
    borderWidth: 2,
    borderDash: DASHES[index % DASHES.length],
    pointRadius: data.length === 1 ? 4 : 0,
  };
}

/**
 * @param {string} label
 * @param {Dataset["data"]} data
 * @param {string} colour
 * @returns {Dataset}
 */
function bars(label, data, colour) {
  return { label, data, type: "bar", backgroundColor: colour, maxBarThickness: 60 };
}

/**
 * @param {Row[]} rows One quantity of weekly_summary.csv.
 * @returns {Dataset[]} Its median, over two bands.
 */
function fan(rows) {
  /** @type {(label: string, column: string, shade: string, fills: boolean) => Dataset} */
  const edge = (label, column, shade, fills) => ({
    label,
    data: numbersIn(rows, column),
    unlisted: true,
    fill: fills ? "-1" : false,
    backgroundColor: shade,
    borderWidth: 0,
    pointRadius: 0,
    order: 1,
  });
  const [light, dark] = [`${COLOURS.blue}22`, `${COLOURS.blue}44`];
  return [
    line("Median", numbersIn(rows, "p50"), 0),
    edge("95th percentile", "p95", light, false),
    edge("75th percentile", "p75", light, true),
    edge("25th percentile", "p25", dark, true),
    edge("5th percentile", "p05", light, true),
  ];
}

/**
 * @param {Row[]} rows A row for each step.
 * @returns {{labels: string[], x: Axis}}
 */
function timeAxis(rows) {
  const oneYear = new Set(rows.map(seasonText)).size === rows.length;
  const first = rows[0];
  const last = rows[rows.length - 1];
  const years = first.year === last.year ? first.year : `${first.year}–${last.year}`;
  const byMonth = stageWord(first) === "month";
  /** @type {(row: Row) => string} */
  const withYear = (row) => (byMonth ? dateText(row) : `${row.year}-${row.week}`);
  const overYears = byMonth ? "Month" : "Year and week";
  return {
    labels: rows.map(oneYear ? seasonText : withYear),
    x: {
      title: oneYear ? `${capitalised(stageWord(first))} of ${years}` : overYears,
      options: { ticks: { maxRotation: 0, autoSkipPadding: 18 } },
    },
  };
}

/**
 * @param {Plot} plot
 * @param {TooltipItem} item
 * @returns {string}
 */
function hoverText(plot, item) {
  const value = item.dataset.data[item.dataIndex];
  /** @type {(amount: number, axis: Axis) => string} */
  const withUnit = (amount, axis) => `${numberText(amount, 5)} ${axis.unit || ""}`.trim();
  let text = "";
  if (typeof value === "number") {
    text = withUnit(value, plot.y);
  } else if (Array.isArray(value)) {
    text = `${numberText(value[0], 5)} to ${withUnit(value[1], plot.y)}`;
  } else {
    text = `${withUnit(value.y, plot.y)} at ${withUnit(value.x, plot.x)}`;
  }
  return `${item.dataset.label}: ${text}`;
}

/**
 * @param {Axis} axis
 * @param {boolean} hasGrid
 * @returns {object}
 */
function scale(axis, hasGrid) {
  const text = axis.unit ? `${axis.title} (${axis.unit})` : axis.title;
  return { title: { display: true, text }, grid: { display: hasGrid }, ...axis.options };
}

/**
 * @param {Plot} plot
 * @param {Chart} chart
 * @returns {object[]} Each series as it is drawn: a dashed line, a marker or a block of colour.
 */
function legendEntries(plot, chart) {
  return plot.datasets
    .map((dataset, datasetIndex) => ({
      text: dataset.label,
      datasetIndex,
      hidden: !chart.isDatasetVisible(datasetIndex),
      pointStyle: dataset.pointStyle || (dataset.type === "line" ? "line" : "rect"),
      fillStyle: dataset.backgroundColor,
      strokeStyle: dataset.backgroundColor,
      lineWidth: dataset.type === "line" ? 3 : 1,
      lineDash: dataset.borderDash,
    }))
    .filter((entry) => !plot.datasets[entry.datasetIndex].unlisted);
}

/**
 * @param {Plot} plot
 * @returns {object}
 */
function chartConfig(plot) {
  const byIndex = plot.type !== "scatter";
  return {
    type: plot.type,
    data: { labels: plot.labels, datasets: plot.datasets },
    options: {
      animation: false,
      locale: "en-US",
      maintainAspectRatio: false,
      // Twice the pixels at least, so that the page prints sharply.
      devicePixelRatio: Math.max(2, window.devicePixelRatio),
      interaction: { mode: byIndex ? "index" : "nearest", intersect: false },
      scales: { x: scale(plot.x, !byIndex), y: scale(plot.y, true) },
      plugins: {
        legend: {
          position: "bottom",
          labels: {
            usePointStyle: true,
            generateLabels: (/** @type {Chart} */ chart) => legendEntries(plot, chart),
          },
        },
        tooltip: {
          callbacks: {
            title: (/** @type {TooltipItem[]} */ items) =>
              byIndex ? `${plot.x.title}: ${items[0].label}` : "",
            label: (/** @type {TooltipItem} */ item) => hoverText(plot, item),
          },
        },
      },
    },
  };
}

/**
 * Charts wait here until their canvases are in the page, where they have a size.
 * @type {(() => void)[]}
 */
const pendingCharts = [];

function drawPendingCharts() {
  for (const chart of Object.values(Chart.instances)) {
    if (!chart.canvas.isConnected) chart.destroy();
  }
  for (const draw of pendingCharts.splice(0)) draw();
}

/**
 * @param {string} title
 * @param {Plot} plot
 * @returns {HTMLCanvasElement}
 */
function canvasOf(title, plot) {
  const canvas = document.createElement("canvas");
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", title);
  pendingCharts.push(() => new Chart(canvas, chartConfig(plot)));
  return canvas;
}

/**
 * @param {string} title
 * @param {string} caption
 * @param {Plot} plot
 * @returns {HTMLElement}
 */
function figure(title, caption, plot) {
  const heading = element("figcaption", "", element("h3", "", title), aside(caption));
  return element("figure", "", heading, element("div", "plot", canvasOf(title, plot)));
}

/**
 * A figure of one group at a time, such as one reservoir, which the reader chooses.
 * @param {string} title
 * @param {string} caption
 * @param {Map<string, Row[]>} groups
 * @param {(rows: Row[]) => Plot} plotOf
 * @returns {HTMLElement | null}
 */
function figureByGroup(title, caption, groups, plotOf) {
  const choices = [...groups.values()];
  if (choices.length === 0) return null;
  const holder = element("div", "plot", canvasOf(title, plotOf(choices[0])));
  const select = chooser(title, [...groups.keys()], (index) => {
    holder.replaceChildren(canvasOf(title, plotOf(choices[index])));
    drawPendingCharts();
  });
  const heading = element("h3", "", `${title} `, select);
  return element("figure", "", element("figcaption", "", heading, aside(caption)), holder);
}
