"use strict";

/**
 * In the order in which they are stacked: the column of hours.csv less its unit, and its colour.
 * @type {[string, string][]}
 */
const HOURLY_SOURCES = [
  ["fixed", COLOURS.green],
  ["thermal", COLOURS.orange],
  ["hydro", COLOURS.blue],
  ["renewable", "#66c2a5"],
  ["wind", COLOURS.sky],
  ["solar", COLOURS.yellow],
  ["battery", COLOURS.purple],
  ["shed", COLOURS.red],
  ["curtailed", "#dddddd"],
];

/**
 * @param {string} kind
 * @returns {string}
 */
function sourceColour(kind) {
  return new Map(HOURLY_SOURCES).get(kind) || COLOURS.black;
}

/**
 * @param {Simulation} simulation
 * @returns {[string, string][]} Nothing unless it was also run by the hour.
 */
function hourlyFigures(simulation) {
  const rows = rowsOf(simulation.hourlyCosts);
  if (rows.length === 0) return [];
  const cost = meanOf(numbersIn(rows, "total_cost"));
  const excess = cost - meanOf(numbersIn(rows, "coarse_total_cost"));
  return [["Mean cost by the hour", `${moneyText(cost)} (${changeText(excess)})`]];
}

/**
 * @param {Row[]} blocks One step of hours.csv.
 * @returns {{hours: Row[], labels: string[], x: Axis}} The block of each hour. A typical day is
 *     shown once.
 */
function hourAxis(blocks) {
  /** @type {Row[]} */
  const hours = [];
  let end = 0;
  for (const block of blocks) {
    end += numberIn(block, "hours") / numberIn(block, "repeats");
    while (hours.length + 0.5 < end) hours.push(block);
  }
  const repeats = blocks.some((block) => numberIn(block, "repeats") > 1);
  /** @type {(value: number, hour: number) => string | null} */
  const callback = (_, hour) => (hour % 24 === 0 ? `${hour / 24 + 1}` : null);
  return {
    hours,
    labels: hours.map((_, hour) => `${Math.floor(hour / 24) + 1}, ${hour % 24}:00`),
    x: {
      title: repeats ? "Typical day" : "Day",
      options: { stacked: true, ticks: { maxRotation: 0, autoSkip: false, callback } },
    },
  };
}

/**
 * @param {Row[]} blocks
 * @returns {Plot}
 */
function dispatchPlot(blocks) {
  const { hours, labels, x } = hourAxis(blocks);
  /** @type {(sign: number) => (source: [string, string]) => Dataset[]} */
  const stacked = (sign) => ([source, colour]) => {
    const mw = hours.map((row) => sign * Number(row[`${source}_mw`] || 0));
    const shape = { stack: "power", categoryPercentage: 1, barPercentage: 1.05, order: 1 };
    return mw.some(Boolean) ? [{ ...bars(capitalised(source), mw, colour), ...shape }] : [];
  };
  /** @type {[string, string][]} */
  const loads = [["charging", `${COLOURS.purple}88`], ["pump", `${COLOURS.blue}88`]];
  const datasets = [
    ...HOURLY_SOURCES.flatMap(stacked(1)),
    ...loads.flatMap(stacked(-1)),
    line("Demand", numbersIn(hours, "demand_mw"), 0, COLOURS.black),
  ];
  const y = { title: "Power", unit: "MW", options: { stacked: true } };
  return { type: "bar", x, y, labels, datasets };
}

/**
 * @param {Row[]} blocks
 * @returns {Plot}
 */
function hourlyPricePlot(blocks) {
  const { hours, labels, x } = hourAxis(blocks);
  const datasets = [
    line("Weighted by demand", numbersIn(hours, "price_per_mwh"), 0),
    line("Dearest node", numbersIn(hours, "max_price_per_mwh"), 1),
    line("Cheapest node", numbersIn(hours, "min_price_per_mwh"), 2),
  ];
  const y = { title: "Price", unit: `${money.currency}/MWh` };
  return { type: "line", x, y, labels, datasets };
}

/**
 * @param {Simulation} simulation
 * @returns {HTMLElement | null}
 */
function hoursSection(simulation) {
  const rows = rowsOf(simulation.hours);
  if (rows.length === 0) return null;
  const steps = [...groupBy(rows, "step").values()];
  const holder = element("div", "figures");
  /** @type {(index: number) => void} */
  const show = (index) => {
    const figures = [
      figure("Dispatch", "What is stored lies below 0.", dispatchPlot(steps[index])),
      figure("Prices", "They part where a line is full.", hourlyPricePlot(steps[index])),
    ];
    for (const own of figures) own.classList.add("wide");
    holder.replaceChildren(...figures);
  };
  show(0);
  const stage = stageWord(rows[0]);
  const select = chooser(stage, steps.map((blocks) => dateText(blocks[0])), (index) => {
    show(index);
    drawPendingCharts();
  });
  const sequence = sequenceName(simulation, rows[0].sequence);
  const heading = element("h2", "", `A ${stage} by the hour `, select);
  return element("section", "", heading, aside(`With the inflows of ${sequence}.`), holder);
}

/**
 * @param {Simulation} simulation
 * @returns {HTMLElement | null}
 */
function congestionSection(simulation) {
  const lines = rowsOf(simulation.congestion);
  if (lines.length === 0) return null;
  const full = lines.filter((row) => numberIn(row, "full_share") > 0);
  /** @type {[string, (row: Row) => string][]} */
  const columns = [
    ["Line", (row) => `${row.from} to ${row.to}${row.name ? ` by ${row.name}` : ""}`],
    ["Capacity (MW)", numberCell("capacity_mw")],
    ["Mean flow (MW)", numberCell("mean_flow_mw")],
    ["Time full", (row) => percentText(numberIn(row, "full_share"))],
    ["Rent", (row) => moneyText(numberIn(row, "rent"))],
    ["One more MW saves", (row) => moneyText(numberIn(row, "value_per_mw"))],
  ];
  const basis = simulation.hourlyCosts ? "the simulation by the hour" : "the blocks";
  return element(
    "section",
    "",
    element("h2", "", "The most congested lines"),
    aside(`Of ${countText(lines.length, "line")}, those that are ever full, from ${basis}.`),
    ...(full.length > 0 ? longTable(full, columns, "line") : [aside("None is.")]),
  );
}
