"use strict";

/** The label of money, which the page's data sets. */
const money = { currency: "$" };
const MWH_PER_GWH = 1000;
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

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
 * @param {string} text
 * @returns {string} After the currency, with a space if that ends as a word does.
 */
function afterCurrency(text) {
  return `${money.currency}${/[A-Za-z0-9]$/.test(money.currency) ? "\u00a0" : ""}${text}`;
}

/**
 * @param {number} largest
 * @returns {{size: number, suffix: string}}
 */
function moneyScale(largest) {
  if (largest >= 1e10) return { size: 1e9, suffix: "bn" };
  return largest >= 1e6 ? { size: 1e6, suffix: "M" } : { size: 1, suffix: "" };
}

/**
 * @param {number} amount
 * @returns {string} "$417.9M" or "BRL 75.5bn", or "$5,200" below a million.
 */
function moneyText(amount) {
  if (Number.isNaN(amount)) return "–";
  const { size, suffix } = moneyScale(Math.abs(amount));
  const scaled = Math.abs(amount) / size;
  const decimals = scaled < 10 && scaled >= 0.005 ? 2 : Number(size > 1);
  const digits = scaled.toLocaleString("en-US", {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
  return `${amount < 0 && digits !== "0" ? "−" : ""}${afterCurrency(digits + suffix)}`;
}

const changeText = signed(moneyText);

/**
 * @param {number} share
 * @returns {string}
 */
function percentText(share) {
  return `${numberText(100 * share, 2)}%`;
}

/**
 * @param {Row | undefined} row
 * @param {string} column
 * @param {(amount: number) => string} amountText
 * @returns {string} "$1.2M to $2.7M", or nothing if there is no interval to see.
 */
function intervalText(row, column, amountText) {
  const [low, high] = ["_low", "_high"].map((end) => numberIn(row, column + end));
  if (Number.isNaN(low) || amountText(low) === amountText(high)) return "";
  return `${amountText(low)} to ${amountText(high)}`;
}

/**
 * @param {Row | undefined} row
 * @param {string} column
 * @param {(amount: number) => string} amountText
 * @returns {string} "$2.0M ($1.2M to $2.7M)".
 */
function estimateText(row, column, amountText) {
  const interval = intervalText(row, column, amountText);
  return amountText(numberIn(row, column)) + (interval && ` (${interval})`);
}

/**
 * @param {(amount: number) => string} amountText
 * @returns {(amount: number) => string} The same, with a plus sign too.
 */
function signed(amountText) {
  return (amount) => {
    const text = amountText(amount);
    return amount > 0 && text !== amountText(0) ? `+${text}` : text;
  };
}

/**
 * @param {number} mwh
 * @returns {string}
 */
function energyText(mwh) {
  return mwh < 1e5 ? `${numberText(mwh, 3)} MWh` : `${numberText(mwh / MWH_PER_GWH, 3)} GWh`;
}

/**
 * @param {number[]} amounts
 * @returns {{size: number, name: string}} A unit in which these read well.
 */
function moneyUnit(amounts) {
  const { size, suffix } = moneyScale(Math.max(0, ...amounts.map((each) => Math.abs(each) || 0)));
  return { size, name: afterCurrency(suffix).trim() };
}

/**
 * @param {Row | undefined} row Of a table with dates.
 * @returns {"week" | "month"}
 */
function stageWord(row) {
  return row && "month" in row ? "month" : "week";
}

/**
 * @param {Row} row
 * @returns {string} "10", or "Oct".
 */
function seasonText(row) {
  return "month" in row ? MONTHS[Number(row.month) - 1] : row.week;
}

/**
 * @param {Row} row
 * @returns {string} "2030 week 10", or "Oct 2030".
 */
function dateText(row) {
  return "month" in row ? `${seasonText(row)} ${row.year}` : `${row.year} week ${row.week}`;
}

/**
 * @param {string} text
 * @returns {string}
 */
function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * @param {Row[]} rows
 * @param {string} column
 * @returns {Row[]} By the size of that column.
 */
function largestFirst(rows, column) {
  return [...rows].sort((a, b) => Math.abs(numberIn(b, column)) - Math.abs(numberIn(a, column)));
}

/**
 * @param {number} count
 * @param {string} noun
 * @returns {string}
 */
function countText(count, noun) {
  return `${numberText(count)} ${noun}${count === 1 ? "" : "s"}`;
}
