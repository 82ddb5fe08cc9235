/** @import { Audit, Query, Row } from "./audit.js" */
import { columnsFor } from "./columns.js";
import { button, byId, control, counted, element, FLOATS, figure } from "./dom.js";

/** Only one page is ever in the document, however many rows there are. */
const PAGE_SIZE = 50;
const FILTERS = /** @type {const} */ (["workspace", "field", "exposure", "float", "rule"]);
const collator = new Intl.Collator("en", { numeric: true });

/** The searchable, sortable inventory. */
export class Table {
  /** @param {Audit} audit */
  constructor(audit) {
    this.audit = audit;
    this.rows = audit.dependencies.map((row) => ({ row, text: searchText(row) }));
    /** @type {Row[]} */
    this.matches = [];
    this.page = 0;
    this.sorting = { column: -1, sign: 1 };
    this.columns = columnsFor(audit);
    const whole = this.columns.reduce((sum, { width }) => sum + width, 0);
    this.headers = this.columns.map(({ title, width }, index) =>
      element(
        "th",
        { scope: "col", style: `width:${(100 * width) / whole}%` },
        button({ class: "plain" }, () => this.sortBy(index), title),
      ),
    );
    byId("columns").append(...this.headers);
    this.connectControls();
    this.sortBy(this.columns.length - 1);
  }

  connectControls() {
    const { dependencies, workspaces, rules, summary } = this.audit;
    const choices = {
      workspace: workspaces.map((workspace) => workspace.root),
      field: [...new Set(dependencies.map((row) => row.field))].sort(),
      exposure: [...new Set(dependencies.map((row) => row.exposure))].sort(),
      float: FLOATS.filter((float) => summary.float[float] > 0),
      rule: rules.map(({ rule }) => rule),
    };
    for (const [name, values] of Object.entries(choices)) {
      const select = byId(`filter-${name}`);
      select.append(new Option(`Any ${name}`, ""));
      for (const value of values) select.append(new Option(value, value));
      select.addEventListener("change", () => this.filter());
    }
    byId("filter-workspace").hidden = workspaces.length < 2;
    byId("search").addEventListener("input", () => this.filter());
    byId("clear").addEventListener("click", () => this.narrow({}));
    byId("previous").addEventListener("click", () => this.turnTo(this.page - 1));
    byId("next").addEventListener("click", () => this.turnTo(this.page + 1));
  }

  /** @param {Query} query */
  narrow(query) {
    control("search").value = query.search ?? "";
    for (const name of FILTERS) {
      control(`filter-${name}`).value = query[name] ?? "";
    }
    this.filter();
  }

  /**
   * Narrows the table and brings the reader to it.
   * @param {Query} query
   */
  reveal(query) {
    this.narrow(query);
    byId("inventory").scrollIntoView();
    byId("search").focus({ preventScroll: true });
  }

  /** @param {number} column */
  sortBy(column) {
    const sign = this.sorting.column === column ? -this.sorting.sign : 1;
    this.sorting = { column, sign };
    // Collating is slow and keys repeat, so each distinct key is ranked once.
    const keys = this.rows.map(({ row }) => this.columns[column].key(row));
    const ranks = new Map([...new Set(keys)].sort(collator.compare).map((key, rank) => [key, rank]));
    this.rows = this.rows
      .map((entry, index) => ({ entry, rank: ranks.get(keys[index]) ?? 0 }))
      .sort((a, b) => sign * (a.rank - b.rank))
      .map(({ entry }) => entry);
    for (const header of this.headers) header.removeAttribute("aria-sort");
    this.headers[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    this.filter();
  }

  filter() {
    const terms = searchTerms(control("search").value);
    const [workspace, field, exposure, float, rule] = FILTERS.map((name) => control(`filter-${name}`).value);
    this.matches = this.rows
      .filter(
        ({ row, text }) =>
          (!workspace || row.workspace === workspace) &&
          (!field || row.field === field) &&
          (!exposure || row.exposure === exposure) &&
          (!float || row.float === float) &&
          (!rule || row.findings.some((mark) => mark.rule === rule)) &&
          terms.every((term) => text.includes(term)),
      )
      .map(({ row }) => row);
    const all = counted(this.rows.length, "declared dependency", "declared dependencies");
    byId("row-count").textContent =
      this.matches.length === this.rows.length ? all : `${figure(this.matches.length)} of ${all}`;
    this.turnTo(0);
  }

  /** @param {number} page */
  turnTo(page) {
    const pages = Math.max(1, Math.ceil(this.matches.length / PAGE_SIZE));
    this.page = Math.min(Math.max(page, 0), pages - 1);
    const shown = this.matches.slice(this.page * PAGE_SIZE, (this.page + 1) * PAGE_SIZE);
    const lines = shown.map((row) =>
      element("tr", {}, ...this.columns.map(({ cell }) => element("td", {}, ...cell(row, this.audit)))),
    );
    byId("rows").replaceChildren(...lines);
    byId("page").textContent = shown.length
      ? `Page ${figure(this.page + 1)} of ${figure(pages)}`
      : "Nothing matches";
    // Not `disabled`, which would drop the keyboard's focus.
    byId("previous").setAttribute("aria-disabled", String(this.page === 0));
    byId("next").setAttribute("aria-disabled", String(this.page === pages - 1));
  }
}

/**
 * Each value is in quotes, so that a quoted search term matches a whole value.
 * @param {Row} row
 * @returns {string}
 */
function searchText(row) {
  const target = row.resolvesTo?.replace(/(.)@.*/, "$1");
  const marks = row.findings.flatMap((mark) => [mark.rule, mark.status, mark.reason]);
  const values = [
    row.name,
    row.specifier,
    row.resolvesTo,
    target,
    row.kind,
    row.locked,
    row.package,
    row.file,
    ...marks,
  ];
  return `"${values.filter(Boolean).join('" "')}"`.toLowerCase();
}

/**
 * @param {string} search
 * @returns {string[]}
 */
function searchTerms(search) {
  return search.toLowerCase().match(/"[^"]*"|\S+/g) ?? [];
}
