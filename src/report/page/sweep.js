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
 * @param {Row} row
 * @param {"mean" | "tail"} kind
 * @returns {string} "+$1.2M (−$0.3M to +$2.7M)".
 */
function differenceText(row, kind) {
  const [change, low, high] = ["", "_low", "_high"].map((end) =>
    numberIn(row, `${kind}_cost_difference${end}`),
  );
  const interval = Number.isNaN(low) ? "" : ` (${changeText(low)} to ${changeText(high)})`;
  return changeText(change) + interval;
}

/**
 * @param {Row[]} rows
 * @param {string} column
 * @returns {Row}
 */
function leastBy(rows, column) {
  return [...rows].sort((a, b) => numberIn(a, column) - numberIn(b, column))[0];
}

/**
 * @param {Row[]} rows
 * @param {"mean" | "tail"} kind
 * @returns {Row | undefined} Of those whose whole interval is a saving, the one that saves most.
 */
function clearSaving(rows, kind) {
  const savers = rows.filter((row) => numberIn(row, `${kind}_cost_difference_high`) < 0);
  return leastBy(savers, `${kind}_cost`);
}

/**
 * It claims only what the 95% intervals bear out.
 * @param {Row[]} rows
 * @returns {string}
 */
function sweepFinding(rows) {
  const noun = radiusNoun(rows[0]);
  const robust = rows.filter((row) => numberIn(row, "radius") > 0);
  const cheapest = leastBy(rows, "mean_cost");
  const lowestMean = moneyText(numberIn(cheapest, "mean_cost"));
  const lowest = `${radiusName(cheapest)} has the lowest mean cost, ${lowestMean}`;
  if (robust.length === 0 || robust.length === rows.length) return lowest;
  const onMean = clearSaving(robust, "mean");
  if (onMean) {
    const saving = moneyText(-numberIn(onMean, "mean_cost_difference"));
    return `${radiusName(onMean)} saves ${saving} on average against ${noun} 0`;
  }
  const tail = `the worst ${percentText(numberIn(rows[0], "tail_share"))}`;
  const onTail = clearSaving(robust, "tail");
  if (onTail) {
    const saving = moneyText(-numberIn(onTail, "tail_cost_difference"));
    return (
      `${radiusName(onTail)} saves ${saving} in ${tail} against ${noun} 0, and changes the ` +
      `mean cost by ${changeText(numberIn(onTail, "mean_cost_difference"))}`
    );
  }
  if (robust.every((row) => numberIn(row, "mean_cost_difference_low") > 0)) {
    const inTail = robust.some((row) => row.tail_cost_difference_high !== "")
      ? `none clearly saves in ${tail}`
      : `the sequences are too few to judge ${tail}`;
    return `every ${noun} above 0 costs more on average, and ${inTail}`;
  }
  return `no ${noun} is clearly better than 0; ${lowest}`;
}

/**
 * @param {Row[]} rows
 * @returns {HTMLElement}
 */
function tradeOffFigure(rows) {
  const unit = moneyUnit(numbersIn(rows, "tail_cost"));
  const means = numbersIn(rows, "mean_cost", unit.size);
  const tails = numbersIn(rows, "tail_cost", unit.size);
  const shapes = ["circle", "rect", "triangle", "rectRot"];
  const datasets = rows.map((row, index) => ({
    label: capitalised(radiusName(row)),
    data: [{ x: means[index], y: tails[index] }],
    backgroundColor: seriesColour(index),
    pointStyle: shapes[index % shapes.length],
    pointRadius: 8,
    pointHoverRadius: 10,
  }));
  const tail = percentText(numberIn(rows[0], "tail_share"));
  const options = { grace: "10%" };
  return figure("Mean against tail cost", "Lower and to the left is better.", {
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
  const robust = rows.filter((row) => numberIn(row, "radius") > 0 && row.mean_cost_difference);
  if (robust.length === 0) return null;
  const unit = moneyUnit(numbersIn(robust, "mean_cost_difference_high"));
  const [change, low, high] = ["", "_low", "_high"].map((end) =>
    numbersIn(robust, `mean_cost_difference${end}`, unit.size),
  );
  const markers = { showLine: false, pointStyle: "circle", pointRadius: 5 };
  const intervals = low.map((end, index) => [end, high[index]]);
  return figure(
    "Change in mean cost",
    `Against ${radiusNoun(rows[0])} 0, on the same sequences. A bar across 0 is no clear change.`,
    {
      type: "bar",
      labels: robust.map((row) => row.radius_label),
      x: { title: capitalised(radiusNoun(rows[0])) },
      y: { title: "Change in mean cost", unit: unit.name },
      datasets: [
        { ...line("Change", change, 0, COLOURS.black), ...markers },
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
  const unit = moneyUnit(numbersIn(first, "total_cost"));
  const datasets = radii.map(({ row, index, simulation }) => {
    const costs = groupBy(rowsOf(simulation.costs), "sequence");
    const totals = first.map(
      ({ sequence }) => numberIn((costs.get(sequence) || [])[0], "total_cost") / unit.size,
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
  const stages = stageRows(radii[0].simulation, "stored_gwh");
  if (stages.length === 0) return null;
  const datasets = radii.map(({ row, index, simulation }) => {
    const means = numbersIn(stageRows(simulation, "stored_gwh"), "mean");
    return line(capitalised(radiusName(row)), means, index);
  });
  const plot = stagePlot(stages, { title: "Stored energy", unit: "GWh" }, datasets);
  return figure("Mean stored energy", "How much water each policy holds back.", plot);
}

/**
 * @param {Row[]} rows
 * @returns {HTMLElement}
 */
function sweepTable(rows) {
  /** @type {(column: string) => (row: Row) => string} */
  const cost = (column) => (row) => moneyText(numberIn(row, column));
  /** @type {(kind: "mean" | "tail") => (row: Row) => string} */
  const change = (kind) => (row) => (numberIn(row, "radius") > 0 ? differenceText(row, kind) : "");
  return dataTable(rows, [
    [capitalised(radiusNoun(rows[0])), (row) => row.radius_label],
    ["Mean cost", cost("mean_cost")],
    [`Worst ${percentText(numberIn(rows[0], "tail_share"))}`, cost("tail_cost")],
    ["Mean shed (MWh)", (row) => numberText(numberIn(row, "mean_shed_mwh"))],
    ["Worst of all", (row) => `${cost("worst_cost")(row)} (${row.worst_sequence})`],
    ["Change in mean (95% interval)", change("mean")],
    ["Change in tail (95% interval)", change("tail")],
    ["Lower bound", cost("lower_bound")],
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
      : countText(numberIn(rows[0], "sequences"), "sequence");
  const figures = [tradeOffFigure(rows), differenceFigure(rows)];
  const details = radii.length > 0 ? [costByRadiusFigure(radii), storageByRadiusFigure(radii)] : [];
  return [
    element("p", "lead", `Over ${sequences}, ${sweepFinding(rows)}.`),
    aside(
      "The best of several policies on these sequences may owe its place to luck. " +
        "drsddp tune scores the choice itself on years that it did not use.",
    ),
    sweepTable(rows),
    section("The policies compared", [...figures, ...details]),
  ];
}
