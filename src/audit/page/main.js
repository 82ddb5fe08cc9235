/** @import { Audit, Query } from "./audit.js" */
import { drawAxes } from "./axes.js";
import { byId } from "./dom.js";
import { drawDuplicates } from "./duplicates.js";
import { drawLocked } from "./locked.js";
import { drawOverview } from "./overview.js";
import { drawProtections } from "./protections.js";
import { Table } from "./table.js";

/** @type {Audit} */
const audit = JSON.parse(byId("audit").textContent);
const table = new Table(audit);
/** @type {(query: Query) => void} */
const revealRows = (query) => table.reveal(query);
drawOverview(audit, revealRows);
drawAxes(audit, revealRows);
drawDuplicates(audit);
drawLocked(audit);
drawProtections(audit);

byId("theme").addEventListener("click", () => {
  const { style } = document.documentElement;
  const isDark = style.colorScheme
    ? style.colorScheme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
});

document.addEventListener("keydown", (event) => {
  if (event.key === "/" && !(event.target instanceof HTMLInputElement)) {
    event.preventDefault();
    byId("search").focus();
  }
});
