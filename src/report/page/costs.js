"use strict";

const MOST_NAMED_SEQUENCES = 100;

/**
 * @param {Simulation} simulation
 * @returns {Axis}
 */
function sequenceAxis(simulation) {
  return { title: rowsOf(simulation.about)[0].source === "recorded" ? "Inflow year" : "Sequence" };
}

/**
 * @param {Simulation} simulation
 * @returns {Row[]} Each cycle as if it were a sequence, named by its inflow year if it has one.
 */
function cycleRows(simulation) {
  const rows = rowsOf(simulation.cycles);
  const isOneRun = rows.every((row) => row.sequence === rows[0].sequence);
  return rows.map((row) => {
    const own = row.inflow_year || `cycle ${row.cycle}`;
    return { ...row, sequence: isOneRun ? own : `${own} of ${row.sequence}` };
  });
}

/**
 * @param {Simulation} simulation
 * @param {Row[]} costs
 * @param {string} heading
 * @param {string} caption
 * @returns {HTMLElement | null}
 */
function namedCostsSection(simulation, costs, heading, caption) {
  const unit = moneyUnit(numbersIn(costs, "total_cost"));
  const x = { ...sequenceAxis(simulation), options: { stacked: true } };
  const parts = [bars("Operating", numbersIn(costs, "operating_cost", unit.size), COLOURS.blue)];
  const terminal = numbersIn(costs, "terminal_cost", unit.size);
  if (terminal.some((cost) => cost !== 0)) {
    parts.push(bars("Terminal", terminal, COLOURS.orange));
    caption += " The terminal cost is for what the end of the horizon lacks.";
  }
  /** @type {[string, (row: Row) => string][]} */
  const hindsight = [];
  if ("regret" in costs[0]) {
    const floors = numbersIn(costs, "foresight_cost", unit.size);
    const least = line("With foresight", floors, 0, COLOURS.black);
    parts.unshift({ ...least, type: "line", showLine: false, pointRadius: 4, stack: "foresight" });
    caption += " A dot is the least that the sequence could have cost, had it been known.";
    hindsight.push(["Regret", (row) => moneyText(numberIn(row, "regret"))]);
  }
  const chart = figure(`Cost by ${x.title.toLowerCase()}`, caption, {
    type: "bar",
    labels: costs.map((row) => row.sequence),
    x,
    y: { title: "Cost", unit: unit.name, options: { stacked: true } },
    datasets: parts,
  });
  const table = dataTable(costs, [
    [x.title, (row) => row.sequence],
    ["Total cost", (row) => moneyText(numberIn(row, "total_cost"))],
    ["Operating cost", (row) => moneyText(numberIn(row, "operating_cost"))],
    ...hindsight,
    ["Shed (MWh)", (row) => numberText(numberIn(row, "shed_mwh"))],
    ["Inflow (GWh)", (row) => numberText(numberIn(row, "inflow_gwh"))],
    ["Lowest storage (GWh)", (row) => numberText(numberIn(row, "min_stored_gwh"))],
  ]);
  return section(heading, [chart], folded("These figures as a table", table));
}

/**
 * @param {Simulation} simulation
 * @returns {HTMLElement | null}
 */
function costSection(simulation) {
  const costs = rowsOf(simulation.costs);
  if (costs.length === 0) return null;
  const caption = "Fuel, O&M, shedding and penalties.";
  const cycles = cycleRows(simulation);
  if (cycles.length > 0 && (cycles.length <= MOST_NAMED_SEQUENCES || costs.length === 1)) {
    const each = "Each year starts with the storage that the last left, and is in its own money.";
    return namedCostsSection(simulation, cycles, "Costs, year by year", `${caption} ${each}`);
  }
  if (costs.length <= MOST_NAMED_SEQUENCES) {
    return namedCostsSection(simulation, costs, "Costs", caption);
  }
  const sorted = numbersIn(costs, "total_cost").sort((a, b) => a - b);
  const unit = moneyUnit(sorted);
  const points = sorted.map((cost, rank) => ({
    x: (100 * rank) / (sorted.length - 1),
    y: cost / unit.size,
  }));
  return section("Costs", [
    figure("Spread of cost", "The sequences in order, from the cheapest to the dearest.", {
      type: "scatter",
      x: { title: "Percentile", unit: "%" },
      y: { title: "Total cost", unit: unit.name },
      datasets: [{ ...line("Total cost", points, 0), unlisted: true }],
    }),
  ]);
}
