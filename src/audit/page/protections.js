/** @import { Audit } from "./audit.js" */
import { byId, element } from "./dom.js";

/** @param {Audit} audit */
export function drawProtections({ protections, workspaces }) {
  if (protections.length === 0) return;
  byId("protections").hidden = false;
  for (const { workspace, lines } of protections) {
    const entries = lines.flatMap(({ title, text }) => [element("dt", {}, title), element("dd", {}, text)]);
    if (workspaces.length > 1) byId("protections-list").append(element("h3", {}, workspace));
    byId("protections-list").append(element("dl", {}, ...entries));
  }
}
