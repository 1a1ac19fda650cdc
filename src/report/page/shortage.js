"use strict";

/**
 * @param {RiskCurves} risk
 * @returns {string}
 */
function curvesCaption(risk) {
  const about = rowsOf(risk.about)[0];
  const stage = stageWord(rowsOf(risk.curves)[0]);
  const within = about.window ? `in the next ${countText(Number(about.window), stage)}` : "ahead";
  const how = about.saves_water === "1" ? ", if all is done to save water" : "";
  return (
    `At the start of each ${stage}. Below a curve, a shortage ${within} is more likely than ` +
    `its level${how}. Curves fall at the end, since nothing later is counted.`
  );
}

/**
 * @param {Simulation} simulation
 * @param {RiskCurves | null} risk
 * @returns {Row[]} The spread of the energy that the curves measure, at the start of each step.
 */
function startingStorage(simulation, risk) {
  const nodes = risk ? rowsOf(risk.about)[0].nodes : "";
  const ends = nodes
    ? stageRows(simulation, "node_stored_gwh").filter((row) => row.name === nodes)
    : stageRows(simulation, "stored_gwh");
  const lakes = rowsOf(simulation.reservoirs).filter((row) => !nodes || row.node === nodes);
  const today = String(numbersIn(lakes, "initial_gwh").reduce((sum, each) => sum + each, 0));
  const first = { p05: today, p25: today, p50: today, p75: today, p95: today };
  return ends.map((row, index) => {
    const { p05, p25, p50, p75, p95 } = index === 0 ? first : ends[index - 1];
    return { ...row, p05, p25, p50, p75, p95 };
  });
}

/**
 * @param {Simulation | null} simulation
 * @param {RiskCurves | null} risk
 * @returns {HTMLElement | null} The curves, if there are any, under the fan of storage.
 */
function riskCurveFigure(simulation, risk) {
  const colours = [COLOURS.green, COLOURS.orange, COLOURS.red, COLOURS.purple, COLOURS.black];
  const levels = [...groupBy(rowsOf(risk && risk.curves), "level")];
  const curves = levels.map(([level, rows], index) => {
    const label = `${percentText(Number(level))} risk`;
    return line(label, numbersIn(rows, "stored_gwh"), index + 1, colours[index % colours.length]);
  });
  const storage = simulation ? startingStorage(simulation, risk) : [];
  const dates = levels.length > 0 ? levels[0][1] : storage;
  if (dates.length === 0) return null;
  const fanned = storage.length > 0 ? fan(storage.slice(0, dates.length)) : [];
  const nodes = risk ? rowsOf(risk.about)[0].nodes : "";
  const caption = risk ? curvesCaption(risk) : `At the start of each ${stageWord(dates[0])}.`;
  return figure(
    `Stored energy${nodes ? ` at ${nodes}` : ""}${risk ? " and risk curves" : " from today"}`,
    fanned.length > 0 ? `${caption} ${FAN_CAPTION}` : caption,
    stagePlot(dates, { title: "Stored energy", unit: "GWh" }, [...fanned, ...curves]),
  );
}

/**
 * @param {Row[]} rows Of shortage.csv.
 * @returns {HTMLElement | null}
 */
function shortageFigure(rows) {
  const steps = rows
    .filter((row) => row.span === "step")
    .map((row) => ({ ...row, node: row.node || "any node" }));
  if (!numbersIn(steps, "probability").some((chance) => chance > 0)) return null;
  const caption = `In each ${stageWord(steps[0])}, with the top of its 95% interval.`;
  return figureByGroup("Chance of shortage at", caption, groupBy(steps, "node"), (own) =>
    stagePlot(own, { title: "Chance", unit: "%" }, [
      line("Chance", numbersIn(own, "probability", 0.01), 0, COLOURS.red),
      line("At most", numbersIn(own, "probability_high", 0.01), 2, COLOURS.grey),
    ]),
  );
}

/**
 * @param {Run} run
 * @returns {Content[]}
 */
function shortageSection({ simulation, curves, outlook }) {
  const rows = rowsOf(simulation && simulation.shortage);
  if (rows.length === 0 && !curves) return [];
  const manyYears = rows.filter((row) => row.span === "year" && !row.node).length > 1;
  const manyNodes = rows.filter((row) => row.span === "horizon").length > 2;
  const shown = rows.filter((row) =>
    row.span === "horizon" ? !row.node || manyNodes : row.span === "year" && !row.node && manyYears,
  );
  /** @type {[string, (row: Row) => string][]} */
  const columns = [
    ["Where and when", (row) => (row.span === "year" ? `In ${row.year}` : row.node || "In all")],
    ["Chance (95% interval)", (row) => estimateText(row, "probability", percentText)],
    ["Expected unserved energy", (row) => estimateText(row, "unserved_mwh", energyText)],
  ];
  const tables = shown.length > 15 ? longTable(shown, columns, "row") : [cardTable(shown, columns)];
  const storage = curves || outlook ? riskCurveFigure(simulation, curves) : null;
  const chances = shortageFigure(rows);
  for (const chart of [storage, chances]) if (chart) chart.classList.add("wide");
  const rest = shown.length > 0 ? tables : [];
  const charted = section("Risk of shortage", [storage, chances], ...rest);
  return charted ? [charted] : [element("h2", "", "Risk of shortage"), ...rest];
}
