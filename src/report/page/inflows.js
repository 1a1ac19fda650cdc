"use strict";

/** @type {Record<string, (span: string) => string>} */
const FIT_LABELS = {
  annual_mean_gwh: () => "Mean of a year's total (GWh)",
  annual_spread_gwh: () => "Standard deviation of a year's total (GWh)",
  correlation_in_time: (span) => `Correlation with ${span} before`,
  correlation_between_catchments: () => "Correlation between the largest catchments",
  driest_total_gwh: (span) => `Driest ${span} (GWh)`,
};

/**
 * @param {Row} row
 * @returns {string}
 */
function fitLabel(row) {
  return FIT_LABELS[row.statistic](countText(Number(row.steps), stageWord(row)));
}

/**
 * @param {Table} table inflow_fit.csv.
 * @returns {HTMLElement | null}
 */
function fitWarning(table) {
  const missed = rowsOf(table).filter((row) => row.misses === "1" && row.statistic in FIT_LABELS);
  if (missed.length === 0) return null;
  const text = `The inflow model misses its record: ${missed.map(fitLabel).join("; ")}.`;
  return element("p", "warning", `${text} The section on its fit has the figures.`);
}

/**
 * @param {string} title
 * @param {string} caption
 * @param {Row[]} rows One for each stage of the year.
 * @returns {HTMLElement}
 */
function seasonalFitFigure(title, caption, rows) {
  return figure(title, caption, {
    type: "line",
    labels: rows.map(seasonText),
    x: { title: `${capitalised(stageWord(rows[0]))} of the year` },
    y: { title: "Energy inflow", unit: "GWh", options: { beginAtZero: true } },
    datasets: [
      line("Record", numbersIn(rows, "record"), 0, COLOURS.black),
      line("Model", numbersIn(rows, "model"), 1, COLOURS.orange),
    ],
  });
}

/**
 * @param {Table} table inflow_fit.csv.
 * @returns {HTMLElement | null}
 */
function inflowFitSection(table) {
  const rows = rowsOf(table);
  if (rows.length === 0) return null;
  /** @type {(statistic: string) => Row[]} */
  const named = (statistic) => rows.filter((row) => row.statistic === statistic);
  /** @type {(column: string) => (row: Row) => string} */
  const cell = (column) => (row) => {
    const value = numberIn(row, column);
    if (!row.statistic.startsWith("correlation")) return numberText(value);
    return (Math.round(100 * value) / 100).toFixed(2);
  };
  const stage = stageWord(rows[0]);
  const overall = rows.filter((row) => Object.keys(FIT_LABELS).includes(row.statistic));
  return section(
    "How the inflow model fits the record",
    [
      seasonalFitFigure("Mean inflow", "Over the training years.", named("mean_gwh")),
      seasonalFitFigure("Spread of inflow", "Its standard deviation.", named("spread_gwh")),
    ],
    dataTable(overall, [
      ["Energy inflow", fitLabel],
      ["Record", cell("record")],
      ["Model", cell("model")],
      [`Independent ${stage}s`, cell("independent")],
    ]),
    aside("A model's figures are medians over drawn records as long as the real one."),
  );
}
