"use strict";

/**
 * @param {Row[]} prices Of prices.csv.
 * @returns {HTMLElement} By quarter and by year, for the system and its first few nodes.
 */
function periodPriceTable(prices) {
  /** @type {Row[]} */
  const rows = prices
    .filter((row) => row.span !== "month")
    .map((row) => ({ ...row, period: row.year + (row.span === "year" ? "" : ` Q${row.number}`) }));
  const nodes = [...groupBy(rows, "node").keys()];
  const places = nodes.length > 2 && nodes.length <= 8 ? nodes : [""];
  const periods = groupBy(rows, "period");
  /** @type {(row: Row, node: string) => Row | undefined} */
  const at = (row, node) => (periods.get(row.period) || []).find((own) => own.node === node);
  /** @type {[string, (row: Row) => string][]} */
  const columns = places.map((node) => [
    node || "System price per MWh",
    (row) => moneyText(numberIn(at(row, node), "mean_price_per_mwh")),
  ]);
  return dataTable(
    rows.filter((row) => !row.node),
    [
      ["Period", (row) => row.period],
      ["Days covered", (row) => numberText(numberIn(row, "hours") / 24)],
      ...columns,
    ],
  );
}

/**
 * @param {Simulation} simulation
 * @returns {HTMLElement | null}
 */
function revenueSection(simulation) {
  const revenues = rowsOf(simulation.revenues);
  if (revenues.length === 0) return null;
  const values = rowsOf(simulation.capacityValues);
  /** @type {(row: Row) => string} */
  const valuePerMw = ({ kind, name }) => {
    const own = values.find((row) => row.kind === kind && row.name === name);
    return moneyText(numberIn(own, "value_per_mw"));
  };
  /** @type {(row: Row) => string} */
  const revenue = (row) => moneyText(numberIn(row, "revenue"));
  /** @type {[string, (row: Row) => string][]} */
  const sales = [
    ["Revenue", revenue],
    ["Energy (GWh)", (row) => numberText(numberIn(row, "energy_mwh") / MWH_PER_GWH)],
    ["Capture price per MWh", (row) => moneyText(numberIn(row, "capture_price_per_mwh"))],
  ];
  /** @type {(row: Row) => string} */
  const suffix = (row) => (row.kind === "charging" ? ", charging" : "");
  /** @type {(rows: Row[], noun: string, columns: [string, (row: Row) => string][]) => Content[]} */
  const tableOf = (rows, noun, columns) => {
    if (rows.length === 0) return [];
    /** @type {[string, (row: Row) => string]} */
    const names = [capitalised(noun), (row) => (row.name || row.owner) + suffix(row)];
    return longTable(largestFirst(rows, "revenue"), [names, ...columns], noun);
  };
  const stations = revenues.filter((row) => !["line", "demand", "surplus"].includes(row.kind));
  const lines = revenues.filter((row) => row.kind === "line");
  return element(
    "section",
    "",
    element("h2", "", "Revenue, and the value of capacity"),
    aside("Means over the sequences, for the whole horizon, at the prices of each node."),
    ...tableOf(rowsOf(simulation.owners), "owner", sales),
    ...tableOf(stations, "station", [...sales, ["One more MW saves", valuePerMw]]),
    ...tableOf(lines, "line", [["Rent", revenue], ["One more MW saves", valuePerMw]]),
    folded("Mean prices by quarter and year", periodPriceTable(rowsOf(simulation.prices))),
  );
}
