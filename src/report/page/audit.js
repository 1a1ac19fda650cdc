"use strict";

/**
 * @param {Simulation} simulation
 * @returns {Row[]} Those of the simulation in blocks, and of any by the hour.
 */
function auditFindings(simulation) {
  const hourly = rowsOf(simulation.hourlyAudit);
  return [
    ...rowsOf(simulation.audit),
    ...hourly.map((row) => ({ ...row, kind: `by the hour, ${row.kind}` })),
  ];
}

/**
 * @param {Simulation} simulation
 * @returns {HTMLElement | null}
 */
function auditWarning(simulation) {
  const kinds = [...groupBy(auditFindings(simulation), "kind").keys()];
  if (kinds.length === 0) return null;
  const text = `The model departs from the true physics: ${kinds.join("; ")}.`;
  return element("p", "warning", `${text} The audit below says where, and by how much.`);
}

/**
 * @param {Simulation} simulation
 * @returns {HTMLElement | null}
 */
function auditSection(simulation) {
  const rows = auditFindings(simulation);
  if (rows.length === 0) return null;
  const stage = stageWord(rowsOf(simulation.weekly)[0]);
  /** @type {[string, (row: Row) => string][]} */
  const columns = [
    ["Finding", (row) => `${row.name}: ${row.kind}`],
    ["Corrected", (row) => (row.corrected === "1" ? "yes" : "no")],
    [`${capitalised(stage)}s in all`, numberCell("steps")],
    ["Worst", (row) => `${numberCell("worst")(row)} ${row.unit}`],
    ["Where", (row) => `${sequenceName(simulation, row.worst_sequence)}, step ${row.worst_step}`],
    [
      "Mean cost error",
      (row) => (row.mean_cost_error ? moneyText(numberIn(row, "mean_cost_error")) : ""),
    ],
  ];
  return element(
    "section",
    "",
    element("h2", "", "Audit against the true physics"),
    aside(
      "Where a finding is corrected, the simulated results follow the true rule, but the bound " +
        "and the water values do not. Where it is not, the results are off by the amount shown.",
    ),
    ...longTable(rows, columns, "finding"),
  );
}
