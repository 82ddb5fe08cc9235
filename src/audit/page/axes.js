/** @import { Audit, Query, Spread, Stretch } from "./audit.js" */
import { button, byId, control, counted, element, figure } from "./dom.js";

const AXES_AT_A_TIME = 8;
/** A bar stops this much of a step short of an end that it excludes, so `^1` and `^2` never meet. */
const SHORTFALL = 0.3;
/** The width of one character of a label, and of what is not plot, in pixels. */
const [CHARACTER, CHROME] = [6.4, 200];

/**
 * @param {Audit} audit
 * @param {(query: Query) => void} reveal
 */
export function drawAxes({ fragmented, summary }, reveal) {
  byId("latest-key").hidden = !summary.online;
  let shown = AXES_AT_A_TIME;
  const draw = () => {
    const wanted = control("fragmented-search").value.trim().toLowerCase();
    const matches = fragmented.filter((spread) => spread.name.toLowerCase().includes(wanted));
    const columnWidth = Number.parseFloat(getComputedStyle(byId("axes")).gridTemplateColumns) || 560;
    byId("axes").replaceChildren(
      ...matches.slice(0, shown).map((spread) => axis(spread, columnWidth - CHROME, reveal)),
    );
    byId("more-axes").hidden = matches.length <= shown;
    byId("more-axes").textContent = `Show more (${figure(Math.max(0, matches.length - shown))} left)`;
    const conflicts = matches.filter((spread) => spread.common.length === 0).length;
    byId("fragmented-count").textContent =
      `${figure(matches.length)} declared with several ranges, ${figure(conflicts)} of them with no version in common.`;
  };
  byId("fragmented-search").addEventListener("input", draw);
  byId("more-axes").addEventListener("click", () => {
    shown *= 3;
    draw();
  });
  draw();
}

/**
 * @param {Spread} spread
 * @param {number} width Of the plot, in pixels.
 * @param {(query: Query) => void} reveal
 * @returns {HTMLElement}
 */
function axis(spread, width, reveal) {
  const [tone, verdict] = spread.common.length
    ? ["good", "one version satisfies all"]
    : ["error", "no version in common"];
  const name = button(
    { class: "plain clip", title: "List its uses" },
    () => reveal({ search: `"${spread.name}"` }),
    spread.name,
  );
  const header = element(
    "header",
    {},
    element("h3", {}, name),
    element(
      "span",
      { class: "muted" },
      `${counted(spread.ranges.length, "range")} in ${counted(spread.uses, "use")}${spread.latest ? `, latest ${spread.latest}` : ""}`,
    ),
    element("span", { class: "chip", "data-tone": tone }, verdict),
  );
  const [ranges, uses] = [element("ul", {}), element("ul", { class: "uses" })];
  for (const range of spread.ranges) {
    ranges.append(
      element("li", { class: "clip", title: range.range }, element("code", {}, range.range || "*")),
    );
    uses.append(element("li", {}, `×${figure(range.uses)}`));
  }
  return element(
    "article",
    { class: "axis" },
    header,
    element("div", { class: "chart" }, ranges, plot(spread, width), uses),
  );
}

/**
 * Versions are drawn at equal steps: by true distance, 1.0.0 and 1.0.1 would be one pixel.
 * @param {Spread} spread
 * @param {number} width
 * @returns {HTMLElement}
 */
function plot({ versions, ranges, common, latest }, width) {
  const steps = new Map(versions.map((version, step) => [version, step]));
  /** @type {(version: string) => number} */
  const stepOf = (version) => steps.get(version) ?? 0;
  /** @type {(step: number) => number} */
  const percent = (step) => (100 * (step + 0.5)) / versions.length;
  /** @type {(stretch: Stretch) => [number, number]} */
  const extent = ({ from, to }) => [
    stepOf(from),
    to === null ? versions.length - 0.5 : to === from ? stepOf(from) : stepOf(to) - SHORTFALL,
  ];
  /** @type {(classes: string, from: number, to: number) => HTMLElement} */
  const box = (classes, from, to) =>
    element("span", {
      class: classes,
      style: `left:${percent(from)}%${to > from ? `;width:${percent(to) - percent(from)}%` : ""}`,
    });

  const locks = ranges.flatMap(({ range, locked }) =>
    locked.map((version) => `${range} is locked at ${version}`),
  );
  if (latest) locks.push(`the latest version is ${latest}`);
  const drawn = element("div", {
    class: "plot",
    role: "img",
    "aria-label": locks.join("; ") || "No locked versions",
  });
  for (const [from, to] of gaps(ranges.flatMap((range) => range.admits.map(extent))))
    drawn.append(box("band gap", from, to));
  for (const [from, to] of common.map(extent)) drawn.append(box("band common", from - 0.08, to + 0.08));
  let free = Number.NEGATIVE_INFINITY;
  for (const [step, version] of versions.entries()) {
    const tick = box(version === latest ? "tick latest" : "tick", step, step);
    if (version === latest) tick.title = `latest: ${latest}`;
    const [centre, half] = [(percent(step) * width) / 100, (version.length * CHARACTER) / 2 + 4];
    if (centre - half >= free) {
      tick.append(element("span", {}, version));
      free = centre + half;
    }
    drawn.append(tick);
  }
  for (const { admits, locked } of ranges) {
    const bars = admits.map((interval) =>
      box(
        `range ${interval.to === null ? "open" : interval.to === interval.from ? "point" : ""}`,
        ...extent(interval),
      ),
    );
    const marks = locked.map((version) =>
      Object.assign(box("lock", stepOf(version), 0), { title: `locked at ${version}` }),
    );
    drawn.append(element("div", { class: "lane" }, ...bars, ...marks));
  }
  return drawn;
}

/**
 * @param {[number, number][]} extents
 * @returns {[number, number][]} What is between them, and in none.
 */
function gaps(extents) {
  /** @type {[number, number][]} */
  const found = [];
  let reached = Number.NaN;
  for (const [from, to] of extents.toSorted(([a], [b]) => a - b)) {
    if (from > reached) found.push([reached, from]);
    reached = to > reached || Number.isNaN(reached) ? to : reached;
  }
  return found;
}
