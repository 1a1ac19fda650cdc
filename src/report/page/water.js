"use strict";

/**
 * @param {Row[]} rows Levels of storage in each step.
 * @param {string} storageColumn
 * @param {string} valueColumn
 * @returns {Dataset[]} A curve for each of four steps, evenly spread over the horizon.
 */
function valueCurves(rows, storageColumn, valueColumn) {
  const steps = [...groupBy(rows, "step").values()];
  const shown = new Set([0, 1, 2, 3].map((quarter) => Math.floor((quarter * steps.length) / 4)));
  return [...shown].map((step, index) => {
    const levels = steps[step];
    const points = levels.map((row) => ({
      x: numberIn(row, storageColumn),
      y: numberIn(row, valueColumn),
    }));
    return { ...line(dateText(levels[0]), points, index), pointRadius: 2 };
  });
}

/**
 * Water near empty can be worth a hundred times its usual value, which would flatten the rest.
 * @param {string} unit
 * @param {Dataset[]} curves
 * @returns {Axis} Linear up to a little above the usual values, if any lie far above them.
 */
function waterValueAxis(unit, curves) {
  const values = curves
    .flatMap((curve) => /** @type {Point[]} */ (curve.data).map((point) => point.y))
    .filter((value) => value > 0)
    .sort((a, b) => a - b);
  const usual = values[Math.floor(values.length / 2)];
  const options = { beginAtZero: true };
  if (!(values[values.length - 1] > 8 * usual)) return { title: "Water value", unit, options };
  const max = Number((5 * usual).toPrecision(1));
  return { title: `Value, cut off at ${numberText(max)}`, unit, options: { ...options, max } };
}

/**
 * @param {Row[]} rows
 * @param {[string, Axis]} storage Its column and axis.
 * @param {[string, string]} value Its column and unit.
 * @returns {Plot}
 */
function waterValuePlot(rows, [storageColumn, x], [valueColumn, unit]) {
  const datasets = valueCurves(rows, storageColumn, valueColumn);
  // Otherwise the axis would start only where a curve comes below the cut-off.
  const fromEmpty = { ...x, options: { beginAtZero: true } };
  return { type: "scatter", x: fromEmpty, y: waterValueAxis(unit, datasets), datasets };
}

/**
 * @param {Table} table weights.csv.
 * @param {string} stage
 * @returns {HTMLElement | null}
 */
function worstCaseFigure(table, stage) {
  const rows = rowsOf(table);
  if (rows.every((row) => row.nominal_weight === row.worst_case_weight)) return null;
  const years = groupBy(rows, "inflow_year");
  /** @type {(column: string) => number[]} */
  const percentages = (column) =>
    [...years.values()].map((own) => 100 * meanOf(numbersIn(own, column)));
  const chart = figure(
    "The years that the policy guards against",
    `Each training year's weight at typical storage, as a mean over the ${stage}s.`,
    {
      type: "bar",
      labels: [...years.keys()],
      x: { title: "Inflow year" },
      y: { title: "Weight", unit: "%" },
      datasets: [
        line("Nominal", percentages("nominal_weight"), 1, COLOURS.black),
        bars("Worst case", percentages("worst_case_weight"), COLOURS.sky),
      ],
    },
  );
  chart.classList.add("wide");
  return chart;
}

/**
 * @param {Row[]} rows Of national.csv.
 * @returns {HTMLElement | null} None for independent inflows.
 */
function wetnessFigure(rows) {
  if (rows.length === 0 || !("dry_water_value_per_mwh" in rows[0])) return null;
  const steps = new Map(
    [...groupBy(rows, "step").values()].map((own) => [dateText(own[0]), own]),
  );
  /** @type {(levels: Row[]) => Plot} */
  const plotOf = (levels) => {
    const datasets = [
      ["Dry", "dry", COLOURS.red],
      ["Usual", "usual", COLOURS.black],
      ["Wet", "wet", COLOURS.blue],
    ].map(([label, memory, colour], index) => {
      const points = levels.map((row) => ({
        x: numberIn(row, "stored_gwh"),
        y: numberIn(row, `${memory}_water_value_per_mwh`),
      }));
      return { ...line(label, points, index, colour), pointRadius: 2 };
    });
    const x = { title: "Stored energy", unit: "GWh", options: { beginAtZero: true } };
    return { type: "scatter", x, y: waterValueAxis(`${money.currency}/MWh`, datasets), datasets };
  };
  const caption = "After inflows like those of the driest and the wettest fifth of the years.";
  return figureByGroup("Value after a dry or a wet spell, in", caption, steps, plotOf);
}

/**
 * @param {WaterValues} water
 * @param {Simulation | null} simulation
 * @returns {HTMLElement | null}
 */
function waterSection(water, simulation) {
  const national =
    water.national &&
    figure(
      "Value of stored energy",
      "What one more MWh in the reservoirs saves, with all of them equally full.",
      waterValuePlot(
        rowsOf(water.national),
        ["stored_gwh", { title: "Stored energy", unit: "GWh" }],
        ["water_value_per_mwh", `${money.currency}/MWh`],
      ),
    );
  const byReservoir = figureByGroup(
    "Value of water in",
    "What one more unit in it saves, with the other reservoirs at typical levels.",
    largestReservoirsFirst(groupBy(rowsOf(water.reservoirs), "reservoir"), simulation),
    (rows) =>
      rows[0].storage_gwh
        ? waterValuePlot(
            rows,
            ["storage_gwh", { title: "Storage", unit: "GWh" }],
            ["water_value_per_mwh", `${money.currency}/MWh`],
          )
        : waterValuePlot(
            rows,
            ["storage_mm3", { title: "Storage", unit: "Mm³" }],
            ["water_value_per_mm3", `${money.currency}/Mm³`],
          ),
  );
  return section("Water values", [
    national,
    byReservoir,
    wetnessFigure(rowsOf(water.national)),
    worstCaseFigure(water.weights, stageWord(rowsOf(water.national)[0])),
  ]);
}
