"use strict";

/**
 * @param {Table} table
 * @returns {Row[]} No rows if the file was absent.
 */
function rowsOf(table) {
  if (!table) return [];
  return table.rows.map((cells) => {
    /** @type {Row} */
    const row = {};
    table.columns.forEach((column, index) => (row[column] = cells[index]));
    return row;
  });
}

/**
 * @param {Row | undefined} row
 * @param {string} column
 * @returns {number} NaN where there is no value, which a chart leaves out.
 */
function numberIn(row, column) {
  return row && row[column] !== "" ? Number(row[column]) : NaN;
}

/**
 * @param {Row[]} rows
 * @param {string} column
 * @param {number} [unit] What counts as 1.
 * @returns {number[]}
 */
function numbersIn(rows, column, unit = 1) {
  return rows.map((row) => numberIn(row, column) / unit);
}

/**
 * @param {Row[]} rows
 * @param {string} column
 * @returns {Map<string, Row[]>} In the order of first mention.
 */
function groupBy(rows, column) {
  /** @type {Map<string, Row[]>} */
  const groups = new Map();
  for (const row of rows) {
    const group = groups.get(row[column]) || [];
    group.push(row);
    groups.set(row[column], group);
  }
  return groups;
}

/**
 * @param {number[]} values
 * @returns {number}
 */
function meanOf(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/**
 * @param {number} value
 * @param {number} [digits] Significant figures, though no whole number is rounded further.
 * @returns {string}
 */
function numberText(value, digits = 4) {
  if (Number.isNaN(value)) return "–";
  if (Math.abs(value) < 1e-6) return "0";
  const options =
    Math.abs(value) >= 10 ** digits
      ? { maximumFractionDigits: 0 }
      : { maximumSignificantDigits: digits };
  return value.toLocaleString("en-US", options).replace("-", "−");
}

/**
 * @param {number} dollars
 * @returns {string} "$417.9M", or "$5,200" below a million.
 */
function moneyText(dollars) {
  if (Number.isNaN(dollars)) return "–";
  const size = Math.abs(dollars);
  /** @type {(value: number, decimals: number) => string} */
  const fixed = (value, decimals) =>
    value.toLocaleString("en-US", {
      minimumFractionDigits: decimals,
      maximumFractionDigits: decimals,
    });
  const amount =
    size >= 1e6
      ? `${fixed(size / 1e6, size >= 1e7 ? 1 : 2)}M`
      : fixed(size, size < 10 && size >= 0.005 ? 2 : 0);
  return `${dollars < 0 && amount !== "0" ? "−" : ""}$${amount}`;
}

/**
 * @param {number} dollars
 * @returns {string} With its sign.
 */
function changeText(dollars) {
  const text = moneyText(dollars);
  return dollars > 0 && text !== "$0" ? `+${text}` : text;
}

/**
 * @param {number} share
 * @returns {string}
 */
function percentText(share) {
  return `${numberText(100 * share, 2)}%`;
}

/**
 * @param {number[]} dollars
 * @returns {{size: number, name: string}} A unit in which these read well.
 */
function moneyUnit(dollars) {
  return dollars.some((amount) => Math.abs(amount) >= 1e6)
    ? { size: 1e6, name: "$M" }
    : { size: 1, name: "$" };
}

/**
 * @param {number} count
 * @param {string} noun
 * @returns {string}
 */
function countText(count, noun) {
  return `${numberText(count)} ${noun}${count === 1 ? "" : "s"}`;
}
