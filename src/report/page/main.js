"use strict";

/**
 * @param {Run} run
 * @returns {string}
 */
function runAnswer(run) {
  if (run.outlook) return outlookAnswer(run.outlook);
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
  const { training, simulation, water, outlook } = run;
  const notes = [...((training && training.summary.notes) || [])];
  if (simulation) notes.push(...costAfterEnd(simulation));
  if (simulation && training) notes.push(...boundAgainstCost(training.summary, simulation));
  /** @type {(what: string, name: "simulate" | "water-values") => HTMLElement} */
  const advice = (what, name) => {
    const command = commandText(run.commands[name]);
    return element("p", "aside", `For ${what}, run `, command, " and report again.");
  };
  const headline = [
    keyFigures([
      ...(simulation ? simulationFigures(simulation) : []),
      ...(training ? trainingFigures(training.summary) : []),
    ]),
    ...notes.map(aside),
  ];
  return [
    element("p", answerClass, runAnswer(run)),
    ...run.warnings.map(warningParagraph),
    simulation && auditWarning(simulation),
    training && fitWarning(training.inflowFit),
    ...(outlook ? [outlookBasis(outlook, simulation), ...outlookSections(outlook)] : headline),
    ...shortageSection(run),
    ...(outlook ? [element("h2", "", "The whole horizon"), ...headline] : []),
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
 * @param {Row[]} rows Of sweep.csv or compare.csv.
 * @param {(Run | null)[]} runs
 * @returns {Content[]} One policy in detail, which the reader chooses.
 */
function policyInDetail(rows, runs) {
  /** @type {(run: Run | null) => HTMLElement} */
  const detailOf = (run) =>
    run ? element("div", "", ...runSections(run, "")) : aside("Its folder is missing.");
  const holder = element("div", "", detailOf(runs[0]));
  const select = chooser("Policy", rows.map(policyName), (index) => {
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

/**
 * @param {PageData} data
 * @returns {HTMLElement[]} An outlook comes first, and any other policy of the folder's own last.
 */
function pageSections({ own, sweep, runs, cases, caseRuns }) {
  const [radii, named] = [rowsOf(sweep), rowsOf(cases)];
  const parts = [
    cases && [...caseSections(named, caseRuns), ...policyInDetail(named, caseRuns)],
    sweep && [...sweepSections(radii, runs), ...policyInDetail(radii, runs)],
  ];
  if (own) parts.splice(own.outlook ? 0 : parts.length, 0, runSections(own, "lead"));
  return parts.flatMap((part) => (part ? [element("div", "part", ...part)] : []));
}

function showReport() {
  const source = /** @type {HTMLElement} */ (document.getElementById("data"));
  const report = /** @type {HTMLElement} */ (document.getElementById("report"));
  /** @type {PageData} */
  const data = JSON.parse(source.textContent || "");
  Chart.defaults.color = "#3a434c";
  Chart.defaults.font.family = "system-ui, sans-serif";
  document.title = `drsddp report: ${data.title}`;
  const all = [data.own, ...data.runs, ...data.caseRuns];
  money.currency = all.map((each) => each && currencyOf(each)).find(Boolean) || "$";
  report.replaceChildren(element("h1", "", document.title), ...pageSections(data));
  drawPendingCharts();
  // A printed page is laid out without the resize events that the charts follow.
  window.matchMedia("print").addEventListener("change", () => {
    for (const chart of Object.values(Chart.instances)) chart.resize();
  });
}

showReport();
