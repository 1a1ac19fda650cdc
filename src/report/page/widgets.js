"use strict";

// The only way into the page. Strings become text nodes, so no name is ever read as markup.

/** @typedef {Node | string | null} Content */

/**
 * @param {string} tag
 * @param {string} className
 * @param {...Content} children
 * @returns {HTMLElement}
 */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  for (const child of children) if (child) node.append(child);
  return node;
}

/**
 * @param {string} text
 * @returns {HTMLElement}
 */
function aside(text) {
  return element("p", "aside", text);
}

/**
 * @param {string} heading
 * @param {(HTMLElement | null)[]} figures
 * @param {...Content} rest
 * @returns {HTMLElement | null} Nothing if there is no figure to show.
 */
function section(heading, figures, ...rest) {
  if (!figures.some(Boolean)) return null;
  const grid = element("div", "figures", ...figures);
  if (grid.children.length === 1) grid.children[0].classList.add("wide");
  return element("section", "", element("h2", "", heading), grid, ...rest);
}

/**
 * @param {[string, string][]} pairs Names and values.
 * @returns {HTMLElement}
 */
function keyFigures(pairs) {
  const items = pairs.map(([name, value]) =>
    element("div", "", element("dt", "", name), element("dd", "", value)),
  );
  return element("dl", "", ...items);
}

/**
 * @param {Row[]} rows
 * @param {[string, (row: Row) => string][]} columns Headings, and how to write each cell.
 * @returns {HTMLElement}
 */
function dataTable(rows, columns) {
  const head = element("tr", "", ...columns.map(([heading]) => element("th", "", heading)));
  const body = rows.map((row) =>
    element("tr", "", ...columns.map(([, cell]) => element("td", "", cell(row)))),
  );
  const table = element("table", "", element("thead", "", head), element("tbody", "", ...body));
  return element("div", "scroll", table);
}

/**
 * @param {Row[]} rows
 * @param {[string, (row: Row) => string][]} columns
 * @returns {HTMLElement} On a narrow screen each row is a card, so that nothing is out of sight.
 */
function cardTable(rows, columns) {
  const holder = dataTable(rows, columns);
  holder.classList.add("cards");
  holder.querySelectorAll("td").forEach((cell, index) => {
    cell.dataset.heading = columns[index % columns.length][0];
    // An interval goes under its estimate.
    cell.textContent = (cell.textContent || "").replace(" (", "\n(");
  });
  return holder;
}

/**
 * @param {string} title
 * @param {Content} content
 * @returns {HTMLElement}
 */
function folded(title, content) {
  return element("details", "", element("summary", "", title), content);
}

/**
 * @param {Row[]} rows The most important first.
 * @param {[string, (row: Row) => string][]} columns
 * @param {string} noun What a row is.
 * @returns {Content[]} The first few, with the rest folded away.
 */
function longTable(rows, columns, noun) {
  const shown = 10;
  if (rows.length <= 1.5 * shown) return [dataTable(rows, columns)];
  const title = `The other ${countText(rows.length - shown, noun)}`;
  return [
    dataTable(rows.slice(0, shown), columns),
    folded(title, dataTable(rows.slice(shown), columns)),
  ];
}

/**
 * @param {string} purpose For a screen reader.
 * @param {string[]} choices
 * @param {(index: number) => void} onChoice
 * @returns {HTMLSelectElement}
 */
function chooser(purpose, choices, onChoice) {
  const select = document.createElement("select");
  select.setAttribute("aria-label", purpose);
  select.append(...choices.map((choice) => element("option", "", choice)));
  select.addEventListener("change", () => onChoice(select.selectedIndex));
  return select;
}

/**
 * @param {string} command
 * @returns {HTMLElement}
 */
function commandText(command) {
  return element("code", "", command);
}
