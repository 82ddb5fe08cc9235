/** @import { Audit, Mark, Row } from "./audit.js" */
import { counted, element, FLOATS, floatLabel } from "./dom.js";

/**
 * @typedef {object} Column
 * @property {string} title
 * @property {number} width Its share of the table.
 * @property {(row: Row) => string} key What it is sorted by.
 * @property {(row: Row, audit: Audit) => (Node | string | null)[]} cell
 */

/** @type {Column[]} */
const OFFLINE_COLUMNS = [
  {
    title: "Dependency",
    width: 17,
    key: (row) => row.name,
    cell: (row) => [element("strong", {}, row.name)],
  },
  {
    title: "Specifier",
    width: 14,
    key: (row) => row.specifier.replace(/^[\^~>=v ]+/, ""),
    cell: (row) => [
      element("code", {}, row.specifier || '""'),
      row.resolvesTo === null ? null : element("small", {}, `${row.via}: ${row.resolvesTo}`),
    ],
  },
  {
    title: "Float",
    width: 10,
    key: (row) => String(FLOATS.indexOf(row.float)),
    cell: (row) => [floatLabel(row.float)],
  },
  {
    title: "Locked",
    width: 9,
    key: (row) => row.locked ?? "",
    cell: (row) => [element("code", {}, row.locked)],
  },
  {
    title: "Package",
    width: 22,
    key: (row) => row.package ?? row.file,
    cell: (row) => [row.package, element("small", {}, `${row.file}:${row.line}`)],
  },
  {
    title: "Field",
    width: 14,
    key: (row) => row.field,
    cell: (row) => [row.field, element("small", {}, row.exposure)],
  },
  {
    title: "Findings",
    width: 14,
    key: (row) => String(Math.min(9, ...row.findings.map(urgency))),
    cell: (row, audit) => row.findings.map((mark) => findingDetails(mark, audit)),
  },
];

/** @type {Column} */
const PUBLISHED_COLUMN = {
  title: "Published",
  width: 17,
  // The most urgent first.
  key: (row) =>
    `${row.advisories?.length ? 0 : 1}${typeof row.deprecated === "string" ? 0 : 1}-${1e9 - (row.majorsBehind ?? -1)}`,
  cell: ({ newest, latest, majorsBehind, deprecated, advisories }) => [
    newest ? element("code", { title: "The newest matching version" }, newest) : null,
    latest && latest !== newest
      ? element(
          "small",
          {},
          `latest ${latest}${majorsBehind ? `, ${counted(majorsBehind, "major")} behind` : ""}`,
        )
      : null,
    typeof deprecated === "string" ? alertDetails("deprecated", [deprecated]) : null,
    advisories?.length
      ? alertDetails(
          advisories.length === 1 ? "1 advisory" : `${advisories.length} advisories`,
          advisories.map(({ severity, title, url }) => `${severity}: ${title} ${url}`),
        )
      : null,
  ],
};

/**
 * @param {Audit} audit
 * @returns {Column[]} The findings come last.
 */
export function columnsFor({ summary }) {
  return summary.online ? OFFLINE_COLUMNS.toSpliced(4, 0, PUBLISHED_COLUMN) : OFFLINE_COLUMNS;
}

/**
 * @param {string} title
 * @param {string[]} paragraphs The registry's text.
 * @returns {HTMLElement}
 */
function alertDetails(title, paragraphs) {
  const chip = element("span", { class: "chip", "data-tone": "warning" }, title);
  return element(
    "details",
    {},
    element("summary", {}, chip),
    ...paragraphs.map((text) => element("p", {}, text)),
  );
}

/**
 * @param {Mark} mark
 * @returns {number} 0 for the most urgent.
 */
function urgency(mark) {
  return mark.status === "reported" ? ["error", "warning", "info"].indexOf(mark.severity) : 3;
}

/**
 * @param {Mark} mark
 * @param {Audit} audit
 * @returns {HTMLElement}
 */
function findingDetails(mark, audit) {
  const { message, help } = audit.findings[mark.id];
  const isReported = mark.status === "reported";
  const chip = element(
    "span",
    { class: "chip", "data-tone": isReported ? mark.severity : "hidden" },
    mark.rule,
  );
  const status = isReported
    ? null
    : element("small", {}, [mark.status, mark.reason].filter(Boolean).join(": "));
  return element(
    "details",
    {},
    element("summary", {}, chip, status),
    element("p", {}, `${mark.severity}: ${message}`),
    element("p", { class: "muted" }, help),
  );
}
