/** @import { Audit, Locked } from "./audit.js" */
import { byId, control, counted, element } from "./dom.js";

const MAX_LOCKED = 25;

/** @param {Audit} audit */
export function drawLocked({ locked }) {
  if (locked.length === 0) return;
  byId("locked").hidden = false;
  byId("to-locked").hidden = false;
  const hasSeveralFiles = locked.some(({ file }) => file !== locked[0].file);
  const ordered = [...locked].sort((a, b) => lockedUrgency(b) - lockedUrgency(a));
  const draw = () => {
    const wanted = control("locked-search").value.trim().toLowerCase();
    const found = ordered.filter(({ name, version }) => `${name}@${version}`.toLowerCase().includes(wanted));
    // An exact name comes before the names that only contain it.
    found.sort((a, b) => Number(b.name === wanted) - Number(a.name === wanted));
    const transitive = found.filter(({ direct }) => !direct).length;
    const cut = found.length > MAX_LOCKED ? ` The first ${MAX_LOCKED} are shown.` : "";
    byId("locked-count").textContent =
      `${counted(found.length, "package")}, including ${counted(transitive, "transitive one")}.${cut}`;
    byId("locked-rows").replaceChildren(
      ...found.slice(0, MAX_LOCKED).map((entry) => lockedRow(entry, hasSeveralFiles)),
    );
  };
  control("locked-search").addEventListener("input", draw);
  draw();
}

/**
 * @param {Locked} entry
 * @returns {number}
 */
function lockedUrgency({ advisories, deprecated, installScript }) {
  if (advisories?.length) return 3;
  if (installScript) return 2;
  return deprecated === null ? 0 : 1;
}

/**
 * @param {Locked} entry
 * @returns {string[]}
 */
function lockedNotes({ advisories, deprecated, installScript }) {
  const notes = (advisories ?? []).map(({ severity, title }) => `${severity}: ${title}`);
  if (installScript) notes.push("Has an install script");
  if (deprecated !== null) notes.push(deprecated ? `Deprecated: ${deprecated}` : "Deprecated");
  return notes;
}

/**
 * @param {Locked} entry
 * @param {boolean} showsFile
 * @returns {HTMLElement}
 */
function lockedRow(entry, showsFile) {
  const { name, version, file, exposure, path } = entry;
  const steps = path.length > 0 ? path.slice(0, -1).join(" > ") : "No manifest depends on it";
  return element(
    "tr",
    {},
    element(
      "td",
      {},
      element("strong", {}, name),
      showsFile ? element("div", { class: "muted" }, file) : null,
    ),
    element("td", {}, element("code", {}, version)),
    element("td", {}, exposure),
    element("td", { class: "muted" }, steps),
    element("td", {}, ...lockedNotes(entry).map((note) => element("div", {}, note))),
  );
}
