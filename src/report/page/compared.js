"use strict";

// What a sweep and a comparison of cases both show. The first row is the baseline.

/** @typedef {{row: Row, index: number, simulation: Simulation}} SimulatedPolicy */

/**
 * @param {Row} row Of sweep.csv or compare.csv.
 * @returns {string}
 */
function policyName(row) {
  return "case" in row ? row.case : `${radiusNoun(row)} ${row.radius_label}`;
}

/**
 * @param {Row[]} rows
 * @returns {HTMLElement | null}
 */
function differenceFigure(rows) {
  const others = rows.slice(1).filter((row) => row.mean_cost_difference);
  if (others.length === 0) return null;
  const unit = moneyUnit(numbersIn(others, "mean_cost_difference_high"));
  const [change, low, high] = ["", "_low", "_high"].map((end) =>
    numbersIn(others, `mean_cost_difference${end}`, unit.size),
  );
  const markers = { showLine: false, pointStyle: "circle", pointRadius: 5 };
  const intervals = low.map((end, index) => [end, high[index]]);
  return figure(
    "Change in mean cost",
    `Against ${policyName(rows[0])}, on the same sequences. A bar across 0 is no clear change.`,
    {
      type: "bar",
      labels: others.map((row) => row.radius_label || row.case),
      x: { title: "case" in rows[0] ? "Case" : capitalised(radiusNoun(rows[0])) },
      y: { title: "Change in mean cost", unit: unit.name },
      datasets: [
        { ...line("Change", change, 0, COLOURS.black), ...markers },
        { ...bars("95% interval", intervals, COLOURS.sky), maxBarThickness: 22 },
      ],
    },
  );
}

/**
 * @param {SimulatedPolicy[]} policies
 * @returns {HTMLElement | null}
 */
function costByPolicyFigure(policies) {
  const first = rowsOf(policies[0].simulation.costs);
  if (first.length === 0 || first.length > MOST_NAMED_SEQUENCES) return null;
  const unit = moneyUnit(numbersIn(first, "total_cost"));
  const datasets = policies.map(({ row, index, simulation }) => {
    const costs = groupBy(rowsOf(simulation.costs), "sequence");
    const totals = first.map(
      ({ sequence }) => numberIn((costs.get(sequence) || [])[0], "total_cost") / unit.size,
    );
    return bars(capitalised(policyName(row)), totals, seriesColour(index));
  });
  const x = sequenceAxis(policies[0].simulation);
  return figure(`Total cost by ${x.title.toLowerCase()}`, "Every policy meets the same inflows.", {
    type: "bar",
    labels: first.map((row) => row.sequence),
    x,
    y: { title: "Total cost", unit: unit.name },
    datasets,
  });
}

/**
 * @param {SimulatedPolicy[]} policies
 * @param {string} quantity
 * @param {string} title
 * @param {string} caption
 * @param {Axis} y
 * @returns {HTMLElement | null}
 */
function meanByPolicyFigure(policies, quantity, title, caption, y) {
  const stages = policies.length > 0 ? stageRows(policies[0].simulation, quantity) : [];
  if (stages.length === 0) return null;
  const datasets = policies.map(({ row, index, simulation }) => {
    const means = numbersIn(stageRows(simulation, quantity), "mean");
    return line(capitalised(policyName(row)), means, index);
  });
  return figure(title, caption, stagePlot(stages, y, datasets));
}

/**
 * @param {SimulatedPolicy[]} policies
 * @returns {(HTMLElement | null)[]}
 */
function policyFigures(policies) {
  if (policies.length === 0) return [];
  const caption = "How much water each policy holds back.";
  const y = { title: "Stored energy", unit: "GWh" };
  return [
    costByPolicyFigure(policies),
    meanByPolicyFigure(policies, "stored_gwh", "Mean stored energy", caption, y),
  ];
}

/**
 * @param {Row[]} rows
 * @param {(Run | null)[]} runs
 * @returns {SimulatedPolicy[]}
 */
function simulatedPolicies(rows, runs) {
  return runs.flatMap((run, index) =>
    run && run.simulation ? [{ row: rows[index], index, simulation: run.simulation }] : [],
  );
}

/**
 * @param {Row[]} rows
 * @param {SimulatedPolicy[]} policies
 * @returns {string}
 */
function comparedOn(rows, policies) {
  if (policies.length > 0) return sequencesText(policies[0].simulation);
  return countText(numberIn(rows[0], "sequences"), "sequence");
}
