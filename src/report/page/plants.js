"use strict";

// The system thing by thing, with the largest first, so that hundreds of them can be read.

/**
 * @param {string} column
 * @returns {(row: Row) => string}
 */
function numberCell(column) {
  return (row) => numberText(numberIn(row, column), 3);
}

/**
 * @param {string} column
 * @param {string} whole
 * @returns {(row: Row) => string} The one as a whole percentage of the other.
 */
function shareCell(column, whole) {
  return (row) => {
    const share = numberIn(row, column) / numberIn(row, whole);
    return Number.isFinite(share) ? `${numberText(Math.round(100 * share))}%` : "–";
  };
}

/**
 * @param {Map<string, Row[]>} groups By reservoir.
 * @param {Simulation | null} simulation
 * @returns {Map<string, Row[]>} By the energy that they can hold, where that is known.
 */
function largestReservoirsFirst(groups, simulation) {
  const known = largestFirst(rowsOf(simulation && simulation.reservoirs), "max_gwh");
  const ranks = new Map(known.map((row, rank) => [row.reservoir, rank]));
  return new Map([...groups].sort(([a], [b]) => (ranks.get(a) || 0) - (ranks.get(b) || 0)));
}

/**
 * @param {Simulation} simulation
 * @returns {Content[]}
 */
function reservoirTables(simulation) {
  const rows = largestFirst(rowsOf(simulation.reservoirs), "max_gwh");
  if (rows.length === 0) return [];
  /** @type {[string, (row: Row) => string][]} */
  const columns = [
    ["Reservoir", (row) => row.reservoir],
    ["Node", (row) => row.node],
    ["Capacity (GWh)", numberCell("max_gwh")],
    ["Full at the start", shareCell("initial_gwh", "max_gwh")],
    ["On average", shareCell("mean_gwh", "max_gwh")],
    ["At its lowest", shareCell("lowest_gwh", "max_gwh")],
    ["At the end, on average", shareCell("mean_end_gwh", "max_gwh")],
  ];
  return longTable(rows, columns, "reservoir");
}

/**
 * @param {Row[]} stations
 * @returns {HTMLElement | null} None if all are at one node.
 */
function generationByNodeFigure(stations) {
  const nodes = groupBy(stations, "node");
  if (nodes.size < 2) return null;
  /** @type {(kind: string) => number[]} */
  const totals = (kind) =>
    [...nodes.values()].map((own) =>
      own.reduce((sum, row) => sum + (row.kind === kind ? numberIn(row, "mean_mw") : 0), 0),
    );
  return figure("Generation by node", "The mean output of the stations that are dispatched.", {
    type: "bar",
    labels: [...nodes.keys()],
    x: { title: "Node", options: { stacked: true } },
    y: { title: "Mean output", unit: "MW", options: { stacked: true } },
    datasets: [...groupBy(stations, "kind").keys()].map((kind) =>
      bars(capitalised(kind), totals(kind), sourceColour(kind)),
    ),
  });
}

/**
 * @param {Row[]} stations
 * @returns {Content[]} A table for each kind.
 */
function stationTables(stations) {
  return [...groupBy(stations, "kind")].flatMap(([kind, rows]) => {
    /** @type {[string, (row: Row) => string][]} */
    const columns = [
      [`${capitalised(kind)} station`, (row) => row.station],
      ["Node", (row) => row.node],
      ["Capacity (MW)", numberCell("capacity_mw")],
      ["Mean output (MW)", numberCell("mean_mw")],
      ["Of capacity", shareCell("mean_mw", "capacity_mw")],
    ];
    if (kind === "hydro") columns.push(["Mean spill (MW)", numberCell("mean_spill_mw")]);
    return longTable(largestFirst(rows, "mean_mw"), columns, `${kind} station`);
  });
}

/**
 * @param {Simulation} simulation
 * @returns {HTMLElement | null}
 */
function missedLimitsSection(simulation) {
  const rows = largestFirst(rowsOf(simulation.missedLimits), "mean_cost");
  if (rows.length === 0) return null;
  const sequences = numberText(numberIn(rowsOf(simulation.about)[0], "sequences"));
  const stage = stageWord(rowsOf(simulation.weekly)[0]);
  /** @type {[string, (row: Row) => string][]} */
  const columns = [
    ["Limit", (row) => `${row.name}: ${row.kind}`],
    [`Sequences, of ${sequences}`, numberCell("sequences")],
    [`${capitalised(stage)}s in all`, numberCell("steps")],
    ["Worst miss", (row) => `${numberCell("worst_miss")(row)} ${row.unit}`],
    ["Mean cost", (row) => moneyText(numberIn(row, "mean_cost"))],
  ];
  return element(
    "section",
    "",
    element("h2", "", "Missed limits"),
    aside("The soft limits that the policy paid to miss, with the dearest first."),
    ...longTable(rows, columns, "limit"),
  );
}

/**
 * @param {Simulation} simulation
 * @returns {HTMLElement | null}
 */
function headFitSection(simulation) {
  const rows = largestFirst(rowsOf(simulation.headFit), "share_of_capacity");
  if (rows.length === 0) return null;
  /** @type {[string, (row: Row) => string][]} */
  const columns = [
    ["Station", (row) => row.station],
    ["Planes", numberCell("planes")],
    ["Worst error (MW)", numberCell("worst_error_mw")],
    ["Of capacity", (row) => percentText(numberIn(row, "share_of_capacity"))],
  ];
  return element(
    "section",
    "",
    element("h2", "", "How the planes fit the head"),
    aside(
      `Output depends on head at ${countText(rows.length, "station")}. An error is what the ` +
        "fitted planes allow, less what the level curve gives, where the two differ most.",
    ),
    ...longTable(rows, columns, "station"),
  );
}
