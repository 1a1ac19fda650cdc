"use strict";

/**
 * @param {Outlook} outlook
 * @param {string} quantity
 * @returns {Row | undefined}
 */
function outlookRow(outlook, quantity) {
  return rowsOf(outlook.summary).find((row) => row.quantity === quantity);
}

/**
 * @param {Outlook} outlook
 * @returns {string}
 */
function outlookAnswer(outlook) {
  const about = rowsOf(outlook.about)[0];
  const [water, price] = ["water_value_per_mwh", "price_per_mwh"].map((quantity) =>
    numberIn(outlookRow(outlook, quantity), "value"),
  );
  const shortage = outlookRow(outlook, "shortage_probability");
  const chance =
    numberIn(shortage, "value") > 0
      ? percentText(numberIn(shortage, "value"))
      : `under ${percentText(numberIn(shortage, "value_high"))}`;
  const worth = Number.isNaN(water) ? "" : `stored water is worth ${moneyText(water)}/MWh and `;
  const ahead = countText(numberIn(about, "steps"), stageWord(about));
  return (
    `In ${dateText(about)}, ${worth}the expected price is ${moneyText(price)}/MWh. ` +
    `The chance of a shortage in the next ${ahead} is ${chance}.`
  );
}

/**
 * @param {Outlook} outlook
 * @returns {string} "2025 week 19", or nothing if there is no earlier outlook.
 */
function previousDate(outlook) {
  const about = rowsOf(outlook.about)[0];
  const stage = stageWord(about);
  if (!about.previous_year) return "";
  return dateText({ year: about.previous_year, [stage]: about[`previous_${stage}`] });
}

/**
 * @param {Outlook} outlook
 * @param {string} column
 * @returns {[string, (row: Row) => string][]} Its change in money, if there is an earlier outlook.
 */
function changeColumn(outlook, column) {
  /** @type {(row: Row) => string} */
  const change = (row) => changeText(numberIn(row, column) - numberIn(row, `previous_${column}`));
  return previousDate(outlook) ? [[`Since ${previousDate(outlook)}`, change]] : [];
}

/**
 * @param {Outlook} outlook
 * @returns {Content[]}
 */
function waterValuesToday(outlook) {
  const value = "water_value_per_mwh";
  const lakes = largestFirst(rowsOf(outlook.waterValues), "max_gwh");
  /** @type {[string, (row: Row) => string][]} */
  const columns = [
    ["Reservoir", (row) => row.reservoir],
    ["Water value per MWh", (row) => moneyText(numberIn(row, value))],
    ["May yet move within", (row) => intervalText(row, value, moneyText)],
    ...changeColumn(outlook, value),
    [
      "Stored",
      (row) =>
        `${numberText(numberIn(row, "stored_gwh"), 3)} GWh, ` +
        `${numberText(Math.round(100 * numberIn(row, "share_full")))}% full`,
    ],
  ];
  return [
    element("h2", "", "Water values"),
    ...(lakes.length > 15 ? longTable(lakes, columns, "reservoir") : [cardTable(lakes, columns)]),
    aside(
      "The range is how far more training may move a value, judged by how far it moved over " +
        "the later half. It does not cover errors in the data or the inflow model.",
    ),
  ];
}

/**
 * @param {Outlook} outlook
 * @returns {Content[]}
 */
function changesSinceLast(outlook) {
  const before = previousDate(outlook);
  if (!before) return [];
  /** @type {(gwh: number) => string} */
  const gwhText = (gwh) => `${numberText(gwh)} GWh`;
  /** @type {Record<string, [string, (amount: number) => string]>} */
  const shown = {
    stored_gwh: ["Stored energy", gwhText],
    inflow_gwh: ["Expected inflow", gwhText],
    water_value_per_mwh: ["Water value per MWh", moneyText],
    price_per_mwh: ["Price per MWh", moneyText],
    shortage_probability: ["Chance of shortage", percentText],
  };
  /** @type {(column: string) => (row: Row) => string} */
  const cell = (column) => (row) => shown[row.quantity][1](numberIn(row, column));
  const rows = rowsOf(outlook.summary).filter((row) => row.quantity in shown);
  return [
    element("h2", "", "What has changed"),
    dataTable(rows, [
      ["", (row) => shown[row.quantity][0]],
      [before, cell("previous_value")],
      ["Now", cell("value")],
    ]),
  ];
}

/**
 * @param {Outlook} outlook
 * @returns {Content[]}
 */
function dispatchToday(outlook) {
  const stage = stageWord(rowsOf(outlook.about)[0]);
  const all = largestFirst(rowsOf(outlook.dispatch), "mean_mw");
  /** @type {(mw: number) => string} */
  const mwText = (mw) => numberText(Math.round(mw * 10) / 10, 3);
  /** @type {[string, string][]} */
  const totals = [...groupBy(all, "kind")].map(([kind, rows]) => [
    capitalised(kind),
    `${mwText(rows.length * meanOf(numbersIn(rows, "mean_mw")))} MW`,
  ]);
  /** @type {(rows: Row[]) => HTMLElement} */
  const stationTable = (rows) =>
    dataTable(rows, [
      ["Station", (row) => (row.kind === "shed" ? `Shed at ${row.name}` : row.name)],
      ["Mean MW", (row) => mwText(numberIn(row, "mean_mw"))],
      ["Range", (row) => intervalText(row, "mean_mw", mwText)],
    ]);
  const thermal = all.filter((row) => row.kind === "thermal");
  const others = all.filter(
    (row) => row.kind !== "thermal" && (row.kind !== "shed" || numberIn(row, "mean_mw_high") > 0),
  );
  /** @type {[string, (row: Row) => string][]} */
  const priceColumns = [
    ["Node", (row) => row.node],
    ["Price per MWh", (row) => moneyText(numberIn(row, "price_per_mwh"))],
    ["Range", (row) => intervalText(row, "price_per_mwh", moneyText)],
    ...changeColumn(outlook, "price_per_mwh"),
  ];
  return [
    element("h2", "", `This ${stage}'s dispatch and prices`),
    aside(`Means over the inflows that the ${stage} may bring. A range covers all of those.`),
    keyFigures(totals),
    ...longTable(rowsOf(outlook.prices), priceColumns, "node"),
    thermal.length > 0 ? stationTable(thermal) : null,
    others.length > 0 ? folded("Hydro and other stations", stationTable(others)) : null,
  ];
}

/**
 * @param {Outlook} outlook
 * @param {Simulation | null} simulation
 * @returns {HTMLElement} What the outlook rests on.
 */
function outlookBasis(outlook, simulation) {
  const about = rowsOf(outlook.about)[0];
  if (simulation && rowsOf(simulation.about)[0].source !== "resampled") {
    const text = `The charts below are of a later simulation, over ${sequencesText(simulation)}.`;
    return element("p", "warning", `${text} Run drsddp outlook again to start them from today.`);
  }
  const members = numberIn(about, "forecast_members");
  const span = countText(numberIn(about, "forecast_steps"), stageWord(about));
  const inflows =
    members > 0
      ? `Inflows follow a forecast of ${countText(members, "member")} for ${span}, then the model.`
      : "Inflows are drawn from the model, with no forecast.";
  const least = numberIn(about, "shortage_from_per_mwh");
  const counted = least > 0 ? `Shedding at ${moneyText(least)}/MWh or more` : "Any shedding";
  return aside(`${inflows} ${counted} counts as a shortage.`);
}

/**
 * @param {Outlook} outlook
 * @returns {Content[]}
 */
function outlookSections(outlook) {
  const bareEnd = "Water is worth nothing after the horizon, so today's values may be too low.";
  return [
    rowsOf(outlook.about)[0].has_end_value === "0" ? element("p", "warning", bareEnd) : null,
    ...waterValuesToday(outlook),
    ...changesSinceLast(outlook),
    ...dispatchToday(outlook),
  ];
}
