"use strict";

// A test appends this to a report. It makes every choice that the page offers, and then replaces
// the page with a record, in JSON, of what was shown.

/** @type {Record<string, {labels: unknown, axes: string[], series: Record<string, unknown>}>} */
const shownCharts = {};
/** @type {string[]} */
const shownTexts = [];

function recordPage() {
  shownTexts.push(document.body.innerText);
  for (const chart of Object.values(Chart.instances)) {
    const { data, scales } = /** @type {any} */ (chart);
    const frame = /** @type {HTMLElement} */ (chart.canvas.closest("figure"));
    const select = frame.querySelector("select");
    const datasets = /** @type {Dataset[]} */ (data.datasets);
    const title = `${chart.canvas.getAttribute("aria-label")}${select ? ` ${select.value}` : ""}`;
    shownCharts[title] = {
      labels: data.labels,
      axes: [scales.x.options.title.text, scales.y.options.title.text],
      series: Object.fromEntries(datasets.map((dataset) => [dataset.label, dataset.data])),
    };
  }
}

/** @returns {string[]} What each chart shows when the pointer is over its first value. */
function hoverTexts() {
  return Object.values(Chart.instances).map((/** @type {any} */ chart) => {
    chart.tooltip.setActiveElements([{ datasetIndex: 0, index: 0 }], { x: 0, y: 0 });
    return chart.tooltip.body[0].lines[0];
  });
}

recordPage();
for (const select of Array.from(document.querySelectorAll("select")).reverse()) {
  for (let index = 1; index < select.length; ++index) {
    select.selectedIndex = index;
    select.dispatchEvent(new Event("change"));
    recordPage();
  }
}
const record = {
  lead: (document.querySelector(".lead") || document.body).textContent,
  text: shownTexts.join("\n"),
  charts: shownCharts,
  hovers: hoverTexts(),
  requests: performance.getEntriesByType("resource").map((entry) => entry.name),
  overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
};
// With no markup characters left in it, the record survives the dump of the page unchanged.
const escaped = JSON.stringify(record).replace(
  /[<>&\u00a0]/g,
  (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`,
);
document.documentElement.textContent = escaped;
