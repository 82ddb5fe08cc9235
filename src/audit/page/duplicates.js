/** @import { Audit } from "./audit.js" */
import { byId, control, counted, element, figure } from "./dom.js";

const MAX_DUPLICATES = 18;
const MAX_DEPENDENTS = 20;

/** @param {Audit} audit */
export function drawDuplicates({ duplicated }) {
  if (duplicated.length === 0) return;
  byId("duplicated").hidden = false;
  byId("to-duplicated").hidden = false;
  const hasSeveralFiles = duplicated.some(({ file }) => file !== duplicated[0].file);
  const draw = () => {
    const wanted = control("duplicated-search").value.trim().toLowerCase();
    const found = duplicated.filter(({ name }) => name.toLowerCase().includes(wanted));
    const cut = found.length > MAX_DUPLICATES ? `, of which these are the first ${MAX_DUPLICATES}` : "";
    byId("duplicated-count").textContent =
      `${counted(found.length, "package")}${cut}. Open one to see the dependents of each version.`;
    byId("duplicates").replaceChildren(
      ...found.slice(0, MAX_DUPLICATES).map((entry) => duplicate(entry, hasSeveralFiles)),
    );
  };
  control("duplicated-search").addEventListener("input", draw);
  draw();
}

/**
 * @param {Audit["duplicated"][number]} locked
 * @param {boolean} showsFile
 * @returns {HTMLElement}
 */
function duplicate({ name, file, versions }, showsFile) {
  const entries = versions.flatMap(({ version, dependents }) => {
    const more =
      dependents.length > MAX_DEPENDENTS ? ` and ${figure(dependents.length - MAX_DEPENDENTS)} more` : "";
    return [
      element("dt", {}, element("code", {}, version)),
      element("dd", {}, dependents.slice(0, MAX_DEPENDENTS).join(", ") + more),
    ];
  });
  const about = ` ${counted(versions.length, "version")}${showsFile ? ` in ${file}` : ""}`;
  return element(
    "details",
    {},
    element("summary", {}, element("strong", {}, name), element("span", { class: "muted" }, about)),
    element("dl", {}, ...entries),
  );
}
