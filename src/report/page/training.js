"use strict";

/**
 * @param {Summary} summary
 * @param {number} amount
 * @returns {string}
 */
function shareOfBound(summary, amount) {
  return percentText(amount / Math.max(Math.abs(summary.lower_bound), 1));
}

/**
 * @param {Summary} summary
 * @returns {string}
 */
function trainingAnswer(summary) {
  const after = `After ${countText(summary.iterations, "iteration")}`;
  const lower = moneyText(summary.lower_bound);
  if (!summary.lower_bound_certified) {
    return `${after}, the risk-adjusted cost is put at ${lower}, on cuts that are not certified.`;
  }
  const range =
    summary.upper_bound === undefined
      ? `is at least ${lower}`
      : `lies between ${lower} and ${moneyText(summary.upper_bound)}`;
  return `${after}, the least risk-adjusted cost ${range}.`;
}

/**
 * @param {Summary} summary
 * @returns {[string, string][]}
 */
function trainingFigures(summary) {
  const bound = summary.lower_bound_certified ? "Lower bound" : "Bound, not certified";
  /** @type {[string, string][]} */
  const figures = [[bound, moneyText(summary.lower_bound)]];
  if (summary.certified_gap !== undefined) {
    figures.push(["Certified gap", shareOfBound(summary, summary.certified_gap)]);
  }
  if (summary.gap_estimate !== undefined) {
    const margin = shareOfBound(summary, summary.gap_margin_95 || 0);
    const estimate = shareOfBound(summary, summary.gap_estimate);
    figures.push(["Gap estimate (95%)", `${estimate} ± ${margin}`]);
  }
  if (summary.water_value_shift !== undefined) {
    figures.push(["Late shift in water values", percentText(summary.water_value_shift)]);
  }
  return figures;
}

/**
 * @param {Summary} summary
 * @param {Simulation} simulation
 * @returns {string[]} Why the bound is above the mean cost, if it is.
 */
function boundAgainstCost(summary, simulation) {
  const stage = stageWord(rowsOf(simulation.weekly)[0]);
  if (summary.cyclic) {
    return [`The bound covers all years to come, but the costs only the ${stage}s simulated.`];
  }
  if (!(summary.lower_bound > numberIn(summaryRow(simulation, "total_cost"), "mean"))) return [];
  const weighting =
    summary.radius > 0 || (summary.weight || 0) > 0
      ? "gives the costly ones more than their usual weight"
      : "is a mean over all that they can bring";
  return [
    "The bound is above the mean cost because they measure different things. The bound is for " +
      `the inflows of training, and ${weighting}. The mean cost is over the simulated ` +
      "sequences alone.",
  ];
}

/**
 * @param {Training} training
 * @returns {HTMLElement | null}
 */
function convergenceSection({ summary, log }) {
  const rows = rowsOf(log);
  if (rows.length === 0) return null;
  const unit = moneyUnit([summary.lower_bound]);
  const points = rows.map((row) => ({
    x: numberIn(row, "iteration"),
    y: numberIn(row, "lower_bound") / unit.size,
  }));
  /** @type {(title: string, caption: string, shown: Point[]) => HTMLElement} */
  const boundFigure = (title, caption, shown) => {
    const datasets = [line("Lower bound", shown, 0)];
    const ends = [shown[0].x, shown[shown.length - 1].x];
    if (summary.upper_bound !== undefined) {
      const y = summary.upper_bound / unit.size;
      const level = ends.map((x) => ({ x, y }));
      datasets.push(line("Certified upper bound", level, 1, COLOURS.red));
    }
    return figure(title, caption, {
      type: "scatter",
      x: { title: "Iteration", options: { min: ends[0], max: ends[1], ticks: { precision: 0 } } },
      y: { title: "Risk-adjusted cost", unit: unit.name },
      datasets,
    });
  };
  const stop = `Reason for stopping: ${summary.stop_reason.replace("_", " ")}.`;
  const late = points.slice(Math.floor(points.length / 4));
  return section(
    "Convergence",
    [
      boundFigure("Bound by iteration", `${trainingAnswer(summary)} ${stop}`, points),
      points.length >= 20
        ? boundFigure("The last three quarters", "The same bound, at a finer scale.", late)
        : null,
    ],
    aside(
      "The bounds are on the problem that was trained, with its own inflows and weights. A " +
        "simulated mean is not a bound on it, and the gap estimate is not a proof.",
    ),
  );
}
