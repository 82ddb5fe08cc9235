/** @import { Audit, Counts, Query } from "./audit.js" */
import { button, byId, counted, element, FLOATS, figure, floatLabel } from "./dom.js";

const MAX_PACKAGES = 10;

/**
 * @param {Audit} audit
 * @param {(query: Query) => void} reveal
 */
export function drawOverview(audit, reveal) {
  drawMasthead(audit);
  drawTotals(audit);
  drawUnread(audit);
  drawFloats(audit, reveal);
  drawCounts(
    "rules",
    audit.rules.map((counts) => ({ counts, label: counts.rule, query: { rule: counts.rule } })),
    reveal,
  );
  const packages = audit.riskiest.slice(0, MAX_PACKAGES);
  drawCounts(
    "riskiest",
    packages.map((counts) => ({
      counts,
      label: counts.package ?? counts.file,
      query: { search: `"${counts.file}"` },
    })),
    reveal,
  );
}

/** @param {Audit} audit */
function drawMasthead({ workspaces, summary }) {
  const title = workspaces.length === 1 ? workspaces[0].name : counted(workspaces.length, "workspace");
  const managers = [...new Set(workspaces.map((workspace) => workspace.manager).filter(Boolean))];
  const scope = [
    counted(summary.packages, "package"),
    managers.join(", "),
    summary.filtered ? "filtered on the command line" : "",
  ];
  byId("title").textContent = title;
  byId("scope").textContent = scope.filter(Boolean).join(" · ");
  document.title = `${title}: dependency audit`;
}

/** @param {Audit} audit */
function drawTotals({ summary, fragmented }) {
  /** @type {[string, number, string][]} */
  const totals = [
    ["Dependencies", summary.dependencies, ""],
    ["Fragmented", fragmented.length, ""],
    ["Errors", summary.errors, summary.errors ? "error" : "good"],
    ["Warnings", summary.warnings, summary.warnings ? "warning" : "good"],
    ["Infos", summary.infos, ""],
    ["Ignored or baselined", summary.ignored + summary.baselined, ""],
  ];
  for (const [title, count, tone] of totals) {
    byId("totals").append(
      element(
        "div",
        { class: "card", "data-tone": tone },
        element("dt", {}, title),
        element("dd", {}, figure(count)),
      ),
    );
  }
}

/** @param {Audit} audit */
function drawUnread({ unread, unasked }) {
  byId("unread").hidden = unread.length + unasked.length === 0;
  for (const cause of new Set(unasked.map((failure) => failure.cause))) {
    const names = unasked.filter((failure) => failure.cause === cause).map((failure) => failure.package);
    const summary = element(
      "summary",
      {},
      `${counted(names.length, "package")} not checked online: ${cause}`,
    );
    byId("unread-list").append(element("li", {}, element("details", {}, summary, names.join(", "))));
  }
  for (const { file, reason } of unread) {
    byId("unread-list").append(element("li", {}, element("code", {}, file), `: ${reason}`));
  }
}

/**
 * @param {Audit} audit
 * @param {(query: Query) => void} reveal
 */
function drawFloats({ summary }, reveal) {
  const largest = Math.max(1, ...Object.values(summary.float));
  for (const float of FLOATS.filter((name) => name !== "unknown" || summary.float[name] > 0)) {
    const count = summary.float[float];
    const percent = Math.round((100 * count) / Math.max(1, summary.dependencies));
    const share = `${figure(count)} · ${count > 0 && percent === 0 ? "<1" : percent}%`;
    const bar = track([[float, count]], largest);
    byId("floats").append(
      button(
        { class: "bar" },
        () => reveal(count ? { float } : {}),
        floatLabel(float),
        bar,
        element("span", {}, share),
      ),
    );
    if (count > 0)
      byId("float-share").append(element("span", { "data-tone": float, style: `flex:${count}` }));
  }
}

/**
 * @param {string} id
 * @param {{ counts: Counts, label: string, query: Query }[]} lines
 * @param {(query: Query) => void} reveal
 */
function drawCounts(id, lines, reveal) {
  /** @type {(counts: Counts) => number} */
  const total = (counts) => parts(counts).reduce((sum, [, count]) => sum + count, 0);
  const largest = Math.max(1, ...lines.map(({ counts }) => total(counts)));
  for (const { counts, label, query } of lines) {
    const detail = parts(counts)
      .filter(([, count]) => count > 0)
      .map(([tone, count]) => `${count} ${tone}`);
    const title = `${label}: ${detail.join(", ")}`;
    const children = [
      element("span", { class: "wrap" }, label),
      track(parts(counts), largest),
      element("span", {}, figure(total(counts))),
    ];
    byId(id).append(button({ class: "bar", title, "aria-label": title }, () => reveal(query), ...children));
  }
  if (lines.length === 0) byId(id).append(element("p", { class: "bar muted" }, "None."));
}

/**
 * @param {Counts} counts
 * @returns {[string, number][]}
 */
function parts({ errors, warnings, infos, ignored, baselined }) {
  return [
    ["error", errors],
    ["warning", warnings],
    ["info", infos],
    ["hidden", ignored + baselined],
  ];
}

/**
 * @param {[string, number][]} segments Each a tone and a count.
 * @param {number} whole
 * @returns {HTMLElement}
 */
function track(segments, whole) {
  const drawn = segments
    .filter(([, count]) => count > 0)
    .map(([tone, count]) => element("span", { "data-tone": tone, style: `width:${(100 * count) / whole}%` }));
  return element("span", { class: "track" }, ...drawn);
}
