"use strict";

/**
 * @param {Run} run
 * @returns {string}
 */
function runAnswer(run) {
  if (run.simulation) return simulationAnswer(run.simulation);
  return run.training ? trainingAnswer(run.training.summary) : "What the water is worth.";
}

/**
 * @param {string} title
 * @param {{settings: string} | null} part
 * @returns {HTMLElement | null}
 */
function settingsOf(title, part) {
  return part && part.settings ? folded(title, element("pre", "", part.settings)) : null;
}

/**
 * @param {Warning} warning
 * @returns {HTMLElement}
 */
function warningParagraph({ text, command }) {
  if (!command) return element("p", "warning", text);
  return element("p", "warning", text.replace(/\.$/, ", run: "), commandText(command));
}

/**
 * @param {Run} run
 * @param {string} answerClass
 * @returns {Content[]}
 */
function runSections(run, answerClass) {
  const { training, simulation, water } = run;
  const notes = [...((training && training.summary.notes) || [])];
  if (simulation && training) notes.push(...boundAgainstCost(training.summary, simulation));
  /** @type {(what: string, name: "simulate" | "water-values") => HTMLElement} */
  const advice = (what, name) => {
    const command = commandText(run.commands[name]);
    return element("p", "aside", `For ${what}, run `, command, " and report again.");
  };
  return [
    element("p", answerClass, runAnswer(run)),
    ...run.warnings.map(warningParagraph),
    simulation && auditWarning(simulation),
    training && fitWarning(training.inflowFit),
    keyFigures([
      ...(simulation ? simulationFigures(simulation) : []),
      ...(training ? trainingFigures(training.summary) : []),
    ]),
    ...notes.map(aside),
    ...(simulation ? simulationSections(simulation) : []),
    water && waterSection(water, simulation),
    simulation && headFitSection(simulation),
    training && inflowFitSection(training.inflowFit),
    training && convergenceSection(training),
    simulation ? null : advice("costs and storage", "simulate"),
    water ? null : advice("water values", "water-values"),
    settingsOf("Settings of the training", training),
    settingsOf("Settings of the simulation", simulation),
  ];
}

/**
 * @param {Row[]} rows Of sweep.csv.
 * @param {(Run | null)[]} runs
 * @returns {Content[]} One policy in detail, which the reader chooses.
 */
function policyInDetail(rows, runs) {
  /** @type {(run: Run | null) => HTMLElement} */
  const detailOf = (run) =>
    run ? element("div", "", ...runSections(run, "")) : aside("Its folder is missing.");
  const holder = element("div", "", detailOf(runs[0]));
  const select = chooser("Policy", rows.map(radiusName), (index) => {
    holder.replaceChildren(detailOf(runs[index]));
    drawPendingCharts();
  });
  return [element("h2", "", "In detail: ", select), holder];
}

/**
 * @param {Run} run
 * @returns {string | undefined} Earlier releases wrote none.
 */
function currencyOf({ training, simulation, water }) {
  const part = simulation || water;
  if (part) return rowsOf(part.about)[0].currency;
  return training ? training.summary.currency : undefined;
}

function showReport() {
  const source = /** @type {HTMLElement} */ (document.getElementById("data"));
  const report = /** @type {HTMLElement} */ (document.getElementById("report"));
  /** @type {PageData} */
  const data = JSON.parse(source.textContent || "");
  Chart.defaults.color = "#3a434c";
  Chart.defaults.font.family = "system-ui, sans-serif";
  document.title = `drsddp report: ${data.title}`;
  money.currency = data.runs.map((each) => each && currencyOf(each)).find(Boolean) || "$";
  const sweep = rowsOf(data.sweep);
  const run = data.runs[0];
  const content =
    sweep.length > 0
      ? [...sweepSections(sweep, data.runs), ...policyInDetail(sweep, data.runs)]
      : (run && runSections(run, "lead")) || [];
  report.replaceChildren(element("h1", "", document.title), element("div", "", ...content));
  drawPendingCharts();
  // A printed page is laid out without the resize events that the charts follow.
  window.matchMedia("print").addEventListener("change", () => {
    for (const chart of Object.values(Chart.instances)) chart.resize();
  });
}

showReport();
