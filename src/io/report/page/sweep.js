"use strict";

/**
 * @param {Row} row Of sweep.csv.
 * @returns {string} What the sweep varies.
 */
function radiusNoun(row) {
  return row.measure === "cvar" ? "CVaR weight" : "radius";
}

/**
 * @param {Row} row
 * @returns {string}
 */
function radiusName(row) {
  return `${radiusNoun(row)} ${row.radius_label}`;
}

/**
 * @param {string} text
 * @returns {string}
 */
function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * @param {Row} row
 * @param {"mean" | "tail"} kind
 * @returns {string} "+$1.2M (−$0.3M to +$2.7M)".
 */
function differenceText(row, kind) {
  const [change, low, high] = ["", "_low", "_high"].map((end) =>
    valueOf(row, `${kind}_cost_difference${end}`),
  );
  const interval = Number.isNaN(low) ? "" : ` (${changeText(low)} to ${changeText(high)})`;
  return changeText(change) + interval;
}

/**
 * @param {Row[]} rows
 * @param {"mean" | "tail"} kind
 * @returns {Row | undefined} Of those whose whole interval is a saving, the one that saves most.
 */
function clearSaving(rows, kind) {
  return rows
    .filter((row) => valueOf(row, `${kind}_cost_difference_high`) < 0)
    .sort((a, b) => valueOf(a, `${kind}_cost`) - valueOf(b, `${kind}_cost`))[0];
}

/**
 * It claims only what the 95% intervals bear out.
 * @param {Row[]} rows
 * @param {string} sequences What was simulated.
 * @returns {string}
 */
function sweepAnswer(rows, sequences) {
  const robust = rows.filter((row) => valueOf(row, "radius") > 0);
  const plain = `${radiusNoun(rows[0])} 0`;
  const cheapest = [...rows].sort((a, b) => valueOf(a, "mean_cost") - valueOf(b, "mean_cost"))[0];
  const lowest =
    `${radiusName(cheapest)} has the lowest mean cost, ` + moneyText(valueOf(cheapest, "mean_cost"));
  if (robust.length === 0 || robust.length === rows.length) return `Over ${sequences}, ${lowest}.`;
  const onMean = clearSaving(robust, "mean");
  if (onMean) {
    const saving = moneyText(-valueOf(onMean, "mean_cost_difference"));
    return `Over ${sequences}, ${radiusName(onMean)} saves ${saving} on average against ${plain}.`;
  }
  const onTail = clearSaving(robust, "tail");
  if (onTail) {
    return (
      `Over ${sequences}, ${radiusName(onTail)} saves ` +
      `${moneyText(-valueOf(onTail, "tail_cost_difference"))} in the worst ` +
      `${percentText(valueOf(onTail, "tail_share"))} against ${plain}, and changes the mean cost by ` +
      `${changeText(valueOf(onTail, "mean_cost_difference"))}.`
    );
  }
  if (robust.every((row) => valueOf(row, "mean_cost_difference_low") > 0)) {
    return (
      `Over ${sequences}, every ${radiusNoun(rows[0])} above 0 costs more on average, and none ` +
      "shows a clear saving in the worst of them."
    );
  }
  return `Over ${sequences}, no ${radiusNoun(rows[0])} is clearly better than 0; ${lowest}.`;
}

/**
 * @param {Row[]} rows
 * @returns {HTMLElement}
 */
function tradeOffFigure(rows) {
  const unit = moneyUnit(valuesOf(rows, "tail_cost"));
  const shapes = ["circle", "rect", "triangle", "rectRot"];
  const datasets = rows.map((row, index) => ({
    label: capitalised(radiusName(row)),
    data: [{ x: valueOf(row, "mean_cost") / unit.size, y: valueOf(row, "tail_cost") / unit.size }],
    backgroundColor: seriesColour(index),
    pointStyle: shapes[index % shapes.length],
    pointRadius: 8,
    pointHoverRadius: 10,
  }));
  const tail = percentText(valueOf(rows[0], "tail_share"));
  const options = { grace: "10%" };
  return figure("Mean against tail cost", "A point for each policy. Lower and to the left is better.", {
    type: "scatter",
    x: { title: "Mean cost", unit: unit.name, options },
    y: { title: `Mean of the worst ${tail}`, unit: unit.name, options },
    datasets,
  });
}

/**
 * @param {Row[]} rows
 * @returns {HTMLElement | null}
 */
function differenceFigure(rows) {
  const robust = rows.filter((row) => valueOf(row, "radius") > 0 && row.mean_cost_difference !== "");
  if (robust.length === 0) return null;
  const unit = moneyUnit(valuesOf(robust, "mean_cost_difference_high"));
  const [change, low, high] = ["", "_low", "_high"].map((end) =>
    valuesOf(robust, `mean_cost_difference${end}`, unit.size),
  );
  const intervals = low.map((end, index) => [end, high[index]]);
  return figure(
    "Change in mean cost",
    `Against ${radiusNoun(rows[0])} 0 on the same sequences. A bar that crosses 0 is no clear change.`,
    {
      type: "bar",
      labels: robust.map((row) => row.radius_label),
      x: { title: capitalised(radiusNoun(rows[0])) },
      y: { title: "Change in mean cost", unit: unit.name },
      datasets: [
        { ...line("Change", change, 0, COLOURS.black), showLine: false, pointRadius: 5 },
        { ...bars("95% interval", intervals, COLOURS.sky), maxBarThickness: 22 },
      ],
    },
  );
}

/** @typedef {{row: Row, index: number, simulation: Simulation}} SimulatedRadius */

/**
 * @param {SimulatedRadius[]} radii
 * @returns {HTMLElement | null}
 */
function costByRadiusFigure(radii) {
  const first = rowsOf(radii[0].simulation.costs);
  if (first.length === 0 || first.length > MOST_NAMED_SEQUENCES) return null;
  const unit = moneyUnit(valuesOf(first, "total_cost"));
  const datasets = radii.map(({ row, index, simulation }) => {
    const costs = groupBy(rowsOf(simulation.costs), "sequence");
    const totals = first.map(
      ({ sequence }) => valueOf((costs.get(sequence) || [])[0], "total_cost") / unit.size,
    );
    return bars(capitalised(radiusName(row)), totals, seriesColour(index));
  });
  const x = sequenceAxis(radii[0].simulation);
  return figure(`Total cost by ${x.title.toLowerCase()}`, "Every policy meets the same inflows.", {
    type: "bar",
    labels: first.map((row) => row.sequence),
    x,
    y: { title: "Total cost", unit: unit.name },
    datasets,
  });
}

/**
 * @param {SimulatedRadius[]} radii
 * @returns {HTMLElement | null}
 */
function storageByRadiusFigure(radii) {
  const weeks = weeklyRows(radii[0].simulation, "stored_gwh");
  if (weeks.length === 0) return null;
  const datasets = radii.map(({ row, index, simulation }) =>
    line(capitalised(radiusName(row)), valuesOf(weeklyRows(simulation, "stored_gwh"), "mean"), index),
  );
  const plot = weeklyPlot(weeks, { title: "Stored energy", unit: "GWh" }, datasets);
  return figure("Mean stored energy", "How much water each policy holds back.", plot);
}

/**
 * @param {Row[]} rows
 * @returns {HTMLElement}
 */
function sweepTable(rows) {
  /** @type {(column: string) => (row: Row) => string} */
  const money = (column) => (row) => moneyText(valueOf(row, column));
  /** @type {(kind: "mean" | "tail") => (row: Row) => string} */
  const change = (kind) => (row) => (valueOf(row, "radius") > 0 ? differenceText(row, kind) : "");
  return dataTable(rows, [
    [capitalised(radiusNoun(rows[0])), (row) => row.radius_label],
    ["Mean cost", money("mean_cost")],
    ["Change (95% interval)", change("mean")],
    ["Tail cost", money("tail_cost")],
    ["Change (95% interval)", change("tail")],
    ["Worst", (row) => `${money("worst_cost")(row)} (${row.worst_sequence})`],
    ["Mean shed (MWh)", (row) => numberText(valueOf(row, "mean_shed_mwh"))],
    ["Lower bound", money("lower_bound")],
  ]);
}

/**
 * @param {Row[]} rows
 * @param {(Run | null)[]} runs
 * @returns {Content[]}
 */
function sweepSections(rows, runs) {
  /** @type {SimulatedRadius[]} */
  const radii = [];
  runs.forEach((run, index) => {
    if (run && run.simulation) radii.push({ row: rows[index], index, simulation: run.simulation });
  });
  const sequences =
    radii.length > 0
      ? sequencesText(radii[0].simulation)
      : countText(valueOf(rows[0], "sequences"), "sequence");
  const figures = [tradeOffFigure(rows), differenceFigure(rows)];
  const details = radii.length > 0 ? [costByRadiusFigure(radii), storageByRadiusFigure(radii)] : [];
  return [
    element("p", "lead", sweepAnswer(rows, sequences)),
    aside(
      "The best of several policies on these sequences may owe its place to luck. " +
        "drsddp tune scores the choice itself on years that it did not use.",
    ),
    sweepTable(rows),
    section("The policies compared", [...figures, ...details]),
  ];
}
