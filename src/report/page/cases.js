"use strict";

/**
 * It claims only what the 95% interval bears out, and says when training could explain it.
 * @param {Row} row Of compare.csv.
 * @param {Row} base
 * @returns {string}
 */
function caseFinding(row, base) {
  const [change, low, high] = ["", "_low", "_high"].map((end) =>
    numberIn(row, `mean_cost_difference${end}`),
  );
  if (change === 0 && !(high > 0)) return `${row.case} costs the same as the base.`;
  if (low <= 0 && high >= 0) return `${row.case} makes no clear difference to cost.`;
  const gap = Math.max(numberIn(row, "gap_estimate"), numberIn(base, "gap_estimate"));
  const doubt = Math.abs(change) < gap ? ", though training's gap is larger" : "";
  return `${row.case} ${change > 0 ? "adds" : "saves"} ${moneyText(Math.abs(change))}${doubt}.`;
}

/**
 * @param {Row[]} rows
 * @returns {HTMLElement[]} The cases' own figures, and then their differences from the base.
 */
function caseTables(rows) {
  /** @type {(tonnes: number) => string} */
  const kilotonnes = (tonnes) => `${numberText(tonnes / 1000, 3)} kt`;
  /** @type {(share: number) => string} */
  const points = (share) => numberText(100 * share, 2);
  /** @type {(column: string, text: (amount: number) => string) => (row: Row) => string} */
  const own = (column, text) => (row) => text(numberIn(row, column));
  /** @type {(column: string, text: (amount: number) => string) => (row: Row) => string} */
  const change = (column, text) => (row) => estimateText(row, `${column}_difference`, signed(text));
  return [
    element("h2", "", "Differences from the base, with 95% intervals"),
    cardTable(rows.slice(1), [
      ["Case", (row) => row.case],
      ["Mean cost", change("mean_cost", moneyText)],
      ["Price per MWh", change("price_per_mwh", moneyText)],
      ["Shortage, % points", change("shortage_probability", points)],
      ["CO₂", change("co2_tonnes", kilotonnes)],
    ]),
    element("h2", "", "The cases side by side"),
    cardTable(rows, [
      ["Case", (row) => row.case],
      ["Mean cost", own("mean_cost", moneyText)],
      [`Worst ${percentText(numberIn(rows[0], "tail_share"))}`, own("tail_cost", moneyText)],
      ["Price per MWh", own("mean_price_per_mwh", moneyText)],
      ["Sequences short", own("shortage_probability", percentText)],
      ["CO₂", own("mean_co2_tonnes", kilotonnes)],
      ["Gap of training", own("gap_estimate", moneyText)],
    ]),
  ];
}

/**
 * @param {Row[]} rows
 * @param {(Run | null)[]} runs
 * @returns {Content[]}
 */
function caseSections(rows, runs) {
  const simulated = simulatedPolicies(rows, runs);
  const findings = rows.slice(1).map((row) => caseFinding(row, rows[0]));
  const unsettled = rows.filter((row) => row.converged === "0").map((row) => row.case);
  const doubt = `Not settled, so the comparison may mislead: ${unsettled.join(", ")}.`;
  const price = { title: "Price", unit: `${money.currency}/MWh` };
  const charts = [
    differenceFigure(rows),
    ...policyFigures(simulated),
    meanByPolicyFigure(simulated, "price_per_mwh", "Mean price", "Weighted by demand.", price),
  ];
  return [
    element("p", "lead", `Over ${comparedOn(rows, simulated)}: ${findings.slice(0, 3).join(" ")}`),
    findings.length > 3 ? element("p", "", findings.slice(3).join(" ")) : null,
    unsettled.length > 0 ? element("p", "warning", doubt) : null,
    ...caseTables(rows),
    aside(
      "The intervals cover the luck of the inflows. Each policy may also cost about its gap more " +
        "than the best would.",
    ),
    section("The cases compared", charts),
  ];
}
