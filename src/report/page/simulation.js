"use strict";

const FAN_CAPTION = "The bands hold the middle 50% and 90% of the sequences.";
const GROUP_STORAGE = "group_stored_percent";

/**
 * @param {Simulation} simulation
 * @param {string} quantity
 * @returns {Row[]}
 */
function stageRows(simulation, quantity) {
  return rowsOf(simulation.weekly).filter((row) => row.quantity === quantity);
}

/**
 * @param {Simulation} simulation
 * @param {string} quantity A column of costs.csv.
 * @returns {Row | undefined}
 */
function summaryRow(simulation, quantity) {
  return rowsOf(simulation.summary).find((row) => row.quantity === quantity);
}

/**
 * @param {Simulation} simulation
 * @param {string} sequence
 * @returns {string} A year or the user's name as it is; a sample's number with a word before it.
 */
function sequenceName(simulation, sequence) {
  const source = rowsOf(simulation.about)[0].source;
  return source === "recorded" || source === "user" ? sequence : `sample ${sequence}`;
}

/**
 * @param {Simulation} simulation
 * @returns {number} How many times each sequence goes round the horizon.
 */
function cycleCount(simulation) {
  return Number(rowsOf(simulation.about)[0].cycles || 1);
}

/**
 * @param {Simulation} simulation
 * @returns {string} "15 recorded years that training never saw".
 */
function sequencesText(simulation) {
  const about = rowsOf(simulation.about)[0];
  const count = numberIn(about, "sequences");
  const heldOut = numberIn(about, "held_out_sequences");
  const cycles = cycleCount(simulation);
  /** @type {Record<string, string>} */
  const bySource = {
    recorded: countText(count, cycles > 1 ? "run" : "inflow year"),
    resampled: countText(count, "resampled sequence"),
    worst_case: `${countText(count, "sequence")} drawn from the worst case`,
    user: `${countText(count, "sequence")} of your own`,
  };
  let text = bySource[about.source] || countText(count, "sequence");
  if (cycles > 1) text += ` of ${cycles} years in a row`;
  if (heldOut === count) text += " that training never saw";
  else if (about.source === "recorded") text += ` (${count - heldOut} seen in training)`;
  else if (about.source === "resampled") text += " (from years seen in training)";
  return about.inflows_scaled === "1" ? `${text}, with scaled inflows` : text;
}

/**
 * @param {Simulation} simulation
 * @returns {string}
 */
function simulationAnswer(simulation) {
  const cost = summaryRow(simulation, "total_cost");
  const shed = summaryRow(simulation, "shed_mwh");
  if (!cost || !shed) return `The policy was simulated over ${sequencesText(simulation)}.`;
  const years = cycleRows(simulation);
  const dearest = largestFirst(years, "total_cost")[0];
  const mwh = numberIn(shed, "mean") / (dearest ? cycleCount(simulation) : 1);
  const energy = energyText(mwh);
  const average = dearest ? "a year on average" : "on average";
  const shedding = numberIn(shed, "worst") < 1e-3 ? "sheds no load" : `sheds ${energy} ${average}`;
  const mean = dearest ? meanOf(numbersIn(years, "total_cost")) : numberIn(cost, "mean");
  const worst = dearest ? numberIn(dearest, "total_cost") : numberIn(cost, "worst");
  const where = dearest ? dearest.sequence : sequenceName(simulation, cost.worst_sequence);
  return (
    `Over ${sequencesText(simulation)}, this policy costs ${moneyText(mean)} ${average} ` +
    `and ${moneyText(worst)} at worst (${where}), and ${shedding}.`
  );
}

/**
 * @param {Simulation} simulation
 * @returns {[string, string][]}
 */
function simulationFigures(simulation) {
  const cost = summaryRow(simulation, "total_cost");
  const lowest = numberIn(summaryRow(simulation, "min_stored_gwh"), "worst");
  const tail = percentText(numberIn(rowsOf(simulation.about)[0], "tail_share"));
  /** @type {[string, string][]} */
  const regret = rowsOf(simulation.summary)
    .filter((row) => row.quantity === "regret")
    .map((row) => ["Mean regret against foresight", moneyText(numberIn(row, "mean"))]);
  const cycles = cycleCount(simulation);
  const span = cycles > 1 ? `, all ${cycles} years` : "";
  return [
    [`Mean cost${span}`, moneyText(numberIn(cost, "mean"))],
    ...hourlyFigures(simulation),
    ...regret,
    [`Mean of worst ${tail}${span}`, moneyText(numberIn(cost, "tail_mean"))],
    ["Lowest storage", `${numberText(lowest)} GWh`],
  ];
}

/**
 * @param {Simulation} simulation
 * @returns {string[]} How much of the mean cost comes after the last stage, if any does.
 */
function costAfterEnd(simulation) {
  const later = numberIn(summaryRow(simulation, "terminal_cost"), "mean");
  if (!(later > 0)) return [];
  const within = numberIn(summaryRow(simulation, "operating_cost"), "mean");
  const stage = stageWord(rowsOf(simulation.weekly)[0]);
  return [
    `Of the mean cost, ${moneyText(within)} is spent in the ${stage}s simulated. ` +
      `The other ${moneyText(later)} is the cost that the policy expects after them.`,
  ];
}

/**
 * @param {Simulation} simulation
 * @param {string} column Of extremes.csv.
 * @returns {Dataset[]} The three sequences with the least inflow, driest first.
 */
function driestLines(simulation, column) {
  const colours = [COLOURS.red, COLOURS.orange, COLOURS.purple];
  return [...groupBy(rowsOf(simulation.extremes), "sequence")]
    .map(([name, rows]) => ({ name, rows, inflow: meanOf(numbersIn(rows, "inflow_gwh")) }))
    .sort((a, b) => a.inflow - b.inflow)
    .slice(0, colours.length)
    .map(({ name, rows }, rank) => {
      const label = `${sequenceName(simulation, name)}${rank === 0 ? " (driest)" : ""}`;
      return line(label, numbersIn(rows, column), rank + 1, colours[rank]);
    });
}

/**
 * @param {Row[]} rows
 * @param {Axis} y
 * @param {Dataset[]} datasets
 * @returns {Plot}
 */
function stagePlot(rows, y, datasets) {
  // A rounding error just below 0 would otherwise add a whole division to the axis.
  const goesBelowZero = datasets.some(({ data }) => data.some((value) => Number(value) < -1e-6));
  const options = { min: goesBelowZero ? undefined : 0, ...y.options };
  return { type: "line", ...timeAxis(rows), y: { ...y, options }, datasets };
}

/**
 * @param {Simulation} simulation
 * @param {string} title
 * @param {string} caption
 * @param {string} quantity
 * @param {Axis} y
 * @returns {HTMLElement | null}
 */
function fanWithDriest(simulation, title, caption, quantity, y) {
  const rows = stageRows(simulation, quantity);
  if (rows.length === 0) return null;
  const datasets = [...fan(rows), ...driestLines(simulation, quantity)];
  return figure(title, caption, stagePlot(rows, y, datasets));
}

/**
 * @param {Simulation} simulation
 * @returns {HTMLElement | null}
 */
function storageSection(simulation) {
  const rows = rowsOf(simulation.weekly);
  const when = `At the end of each ${stageWord(rows[0])}`;
  const energy = { title: "Stored energy", unit: "GWh" };
  const lakes = rows.filter((row) => ["storage_mm3", "storage_gwh"].includes(row.quantity));
  const figures = [
    fanWithDriest(
      simulation,
      "Stored energy",
      `${when}, with the driest sequences named. ${FAN_CAPTION}`,
      "stored_gwh",
      energy,
    ),
    figureByGroup(
      "Stored energy at",
      `In the reservoirs whose first station is at this node. ${FAN_CAPTION}`,
      groupBy(stageRows(simulation, "node_stored_gwh"), "name"),
      (own) => stagePlot(own, energy, fan(own)),
    ),
    ...chartedFigures(simulation, (quantity) => quantity === GROUP_STORAGE),
    figureByGroup(
      "Storage in",
      `${when}. ${FAN_CAPTION}`,
      largestReservoirsFirst(groupBy(lakes, "name"), simulation),
      (own) => {
        const unit = own[0].quantity === "storage_gwh" ? "GWh" : "Mm³";
        return stagePlot(own, { title: "Storage", unit }, fan(own));
      },
    ),
  ];
  if (figures[0] && figures.filter(Boolean).length === 3) figures[0].classList.add("wide");
  return section("Storage", figures, ...reservoirTables(simulation));
}

/**
 * @param {Simulation} simulation
 * @returns {[string, Row[], string][]} Each source's name, stages and colour.
 */
function generationSources(simulation) {
  const kinds = [...groupBy(rowsOf(simulation.stations), "kind").keys()];
  const { orange, grey, purple, yellow, sky } = COLOURS;
  const fuelColours = [orange, grey, purple, yellow, sky].filter(
    (colour) => colour === orange || !kinds.map(sourceColour).includes(colour),
  );
  const fuels = [...groupBy(stageRows(simulation, "fuel_generation_mwh"), "name")];
  const thermal = stageRows(simulation, "thermal_mwh");
  /** @type {(rows: Row[]) => number} */
  const stageMean = (rows) => meanOf(numbersIn(rows, "mean"));
  // Thermal output is split by fuel only if the fuels account for all of it.
  const byFuel = fuels.reduce((sum, [, rows]) => sum + stageMean(rows), 0);
  /** @type {[string, Row[]][]} */
  const burnt = byFuel >= stageMean(thermal) * (1 - 1e-9) ? fuels : [["", thermal]];
  /** @type {[string, Row[], string][]} */
  const sources = [
    ["Fixed", stageRows(simulation, "fixed_mwh"), COLOURS.green],
    ["Hydro", stageRows(simulation, "hydro_mwh"), COLOURS.blue],
  ];
  burnt
    .sort((a, b) => stageMean(b[1]) - stageMean(a[1]))
    .forEach(([fuel, rows], index) => {
      const name = fuel ? `Thermal: ${fuel}` : "Thermal";
      sources.push([name, rows, fuelColours[index % fuelColours.length]]);
    });
  for (const kind of kinds) {
    if (kind === "hydro" || kind === "thermal") continue;
    sources.push([capitalised(kind), stageRows(simulation, `${kind}_mwh`), sourceColour(kind)]);
  }
  sources.push(["Shed", stageRows(simulation, "shed_mwh"), COLOURS.red]);
  return sources.filter(([, rows]) => Math.abs(stageMean(rows)) > 1e-6);
}

/**
 * @param {Simulation} simulation
 * @returns {HTMLElement | null}
 */
function generationFigure(simulation) {
  const demand = stageRows(simulation, "demand_mwh");
  if (demand.length === 0) return null;
  const datasets = generationSources(simulation).map(([name, rows, colour]) => ({
    ...bars(name, numbersIn(rows, "mean", MWH_PER_GWH), colour),
    stack: "supply",
    categoryPercentage: 1,
    barPercentage: 1.02,
    order: 1,
  }));
  const demandLine = line("Demand", numbersIn(demand, "mean", MWH_PER_GWH), 0, COLOURS.black);
  const y = { title: "Energy", unit: `GWh a ${stageWord(demand[0])}`, options: { stacked: true } };
  return figure(
    "Generation by source",
    "The mean over all sequences. What lies above demand is lost, stored or surplus.",
    { ...stagePlot(demand, y, [...datasets, demandLine]), type: "bar" },
  );
}

/**
 * Shortages flatten the usual prices in a fan.
 * @param {Map<string, Row[]>} nodes
 * @param {Axis} y
 * @returns {HTMLElement | null} None for one node, or for more than can be told apart.
 */
function medianPricesFigure(nodes, y) {
  if (nodes.size < 2 || nodes.size > SERIES_COLOURS.length) return null;
  const lines = [...nodes].map(([name, rows], index) => line(name, numbersIn(rows, "p50"), index));
  const plot = stagePlot([...nodes.values()][0], y, lines);
  const chart = figure("Median price by node", "Half of the sequences are cheaper.", plot);
  chart.classList.add("wide");
  return chart;
}

/**
 * @param {Simulation} simulation
 * @returns {HTMLElement | null}
 */
function priceSection(simulation) {
  const y = { title: "Price", unit: `${money.currency}/MWh` };
  const stage = stageWord(rowsOf(simulation.weekly)[0]);
  const nodes = groupBy(stageRows(simulation, "node_price_per_mwh"), "name");
  return section("Prices", [
    fanWithDriest(
      simulation,
      "System price",
      `The cost of one more MWh, weighted by demand. ${FAN_CAPTION}`,
      "price_per_mwh",
      y,
    ),
    figureByGroup(
      "Price at",
      `The mean over the ${stage}'s hours. ${FAN_CAPTION}`,
      nodes,
      (rows) => stagePlot(rows, y, fan(rows)),
    ),
    medianPricesFigure(nodes, y),
  ]);
}

/**
 * @param {Simulation} simulation
 * @param {(quantity: string) => boolean} isWanted
 * @returns {(HTMLElement | null)[]} What the components of the system ask to have charted.
 */
function chartedFigures(simulation, isWanted) {
  const wanted = rowsOf(simulation.charts).filter((chart) => isWanted(chart.quantity));
  return [...groupBy(wanted, "quantity")].map(([quantity, charts]) => {
    const units = new Map(charts.map((chart) => [chart.name, chart.unit]));
    const isPrice = quantity.includes("shadow_price");
    const meaning = isPrice ? "What one more unit left would save. " : "";
    return figureByGroup(
      charts[0].title,
      `${meaning}${FAN_CAPTION}`,
      groupBy(stageRows(simulation, quantity), "name"),
      (rows) => {
        const y = { title: isPrice ? "Shadow price" : "Level", unit: units.get(rows[0].name) };
        return stagePlot(rows, y, fan(rows));
      },
    );
  });
}

/**
 * @param {Simulation} simulation
 * @returns {Content[]}
 */
function simulationSections(simulation) {
  const stations = rowsOf(simulation.stations);
  return [
    costSection(simulation),
    storageSection(simulation),
    section(
      "Generation",
      [generationFigure(simulation), generationByNodeFigure(stations)],
      ...stationTables(stations),
    ),
    hoursSection(simulation),
    priceSection(simulation),
    congestionSection(simulation),
    revenueSection(simulation),
    section(
      "Fuel and limits over time",
      chartedFigures(simulation, (quantity) => quantity !== GROUP_STORAGE),
    ),
    missedLimitsSection(simulation),
    auditSection(simulation),
  ];
}
