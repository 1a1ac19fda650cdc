"use strict";

/**
 * @param {Row} row Of sweep.csv.
 * @returns {string} What the sweep varies.
 */
function radiusNoun(row) {
  return row.measure === "cvar" ? "CVaR weight" : "radius";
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
  const lowest = `${policyName(cheapest)} has the lowest mean cost, ${lowestMean}`;
  if (robust.length === 0 || robust.length === rows.length) return lowest;
  const onMean = clearSaving(robust, "mean");
  if (onMean) {
    const saving = moneyText(-numberIn(onMean, "mean_cost_difference"));
    return `${policyName(onMean)} saves ${saving} on average against ${noun} 0`;
  }
  const tail = `the worst ${percentText(numberIn(rows[0], "tail_share"))}`;
  const onTail = clearSaving(robust, "tail");
  if (onTail) {
    const saving = moneyText(-numberIn(onTail, "tail_cost_difference"));
    return (
      `${policyName(onTail)} saves ${saving} in ${tail} against ${noun} 0, and changes the ` +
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
    label: capitalised(policyName(row)),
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
 * @returns {HTMLElement}
 */
function sweepTable(rows) {
  /** @type {(column: string) => (row: Row) => string} */
  const cost = (column) => (row) => moneyText(numberIn(row, column));
  /** @type {(kind: "mean" | "tail") => (row: Row) => string} */
  const change = (kind) => (row) =>
    row === rows[0] ? "" : estimateText(row, `${kind}_cost_difference`, changeText);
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
  const policies = simulatedPolicies(rows, runs);
  const figures = [tradeOffFigure(rows), differenceFigure(rows), ...policyFigures(policies)];
  return [
    element("p", "lead", `Over ${comparedOn(rows, policies)}, ${sweepFinding(rows)}.`),
    aside(
      "The best of several policies on these sequences may owe its place to luck. " +
        "drsddp tune scores the choice itself on years that it did not use.",
    ),
    sweepTable(rows),
    section("The policies compared", figures),
  ];
}
