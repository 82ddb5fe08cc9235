/** The classes of float, from the one that moves least. */
export const FLOATS = [
  "pinned",
  "patch",
  "minor",
  "several-majors",
  "unbounded",
  "mutable-source",
  "local",
  "unknown",
];

/**
 * Builds an element. Strings among its children become text, so nothing from a manifest is ever
 * parsed as markup.
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string | null)} children
 * @returns {HTMLElement}
 */
export function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.filter((child) => child !== null));
  return made;
}

/**
 * @param {Record<string, string>} attributes
 * @param {() => void} onClick
 * @param {...(Node | string | null)} children
 * @returns {HTMLElement}
 */
export function button(attributes, onClick, ...children) {
  const made = element("button", { type: "button", ...attributes }, ...children);
  made.addEventListener("click", onClick);
  return made;
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * @param {string} id
 * @returns {HTMLInputElement | HTMLSelectElement}
 */
export function control(id) {
  return /** @type {HTMLInputElement | HTMLSelectElement} */ (byId(id));
}

/**
 * @param {number} count
 * @returns {string}
 */
export function figure(count) {
  return count.toLocaleString("en");
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} [many]
 * @returns {string}
 */
export function counted(count, one, many = `${one}s`) {
  return `${figure(count)} ${count === 1 ? one : many}`;
}

/**
 * @param {string} float
 * @returns {HTMLElement}
 */
export function floatLabel(float) {
  return element(
    "span",
    { class: "clip", "data-tone": float },
    element("span", { class: "dot" }),
    float.replace("-", " "),
  );
}
