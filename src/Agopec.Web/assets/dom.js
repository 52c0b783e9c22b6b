// Building the page. Text always goes in as text, never as markup.

/** @typedef {Record<string, string | number>} Attributes */

/** @type {WeakMap<Element, number>} How many pieces of work each element waits for. */
const busyCounts = new WeakMap();

/**
 * The first element that matches a selector, which must be of the given class.
 * @template {Element} T
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {new () => T} type
 */
export function find(parent, selector, type) {
  const found = parent.querySelector(selector);
  if (found instanceof type) return found;
  throw new TypeError(`The page has no ${type.name} at ${selector}.`);
}

/** @param {string} id */
export function byId(id) {
  return find(document, `#${id}`, HTMLElement);
}

/**
 * @template {Element} T
 * @param {T} made
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function filled(made, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  made.append(...children);
  return made;
}

/**
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} name
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function element(name, attributes = {}, ...children) {
  return filled(document.createElement(name), attributes, children);
}

/**
 * @param {keyof SVGElementTagNameMap} name
 * @param {Attributes} attributes
 * @param {string[]} children
 */
export function svgElement(name, attributes, ...children) {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', name), attributes, children);
}

/**
 * A figure in so many significant digits, rounded to the worse side, so that what is shown is still true.
 * @param {number} value
 * @param {number} digits
 * @param {boolean} seeksLeast Whether a smaller value is better.
 */
export function safely(value, digits, seeksLeast) {
  const nearest = Number(value.toPrecision(digits));
  if (seeksLeast ? nearest >= value : nearest <= value) return nearest.toPrecision(digits);
  const lastPlace = 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - digits);
  return (nearest + (seeksLeast ? lastPlace : -lastPlace)).toPrecision(digits);
}

/** @param {number} seconds */
export function duration(seconds) {
  const whole = Math.floor(seconds);
  if (whole < 60) return `${seconds.toFixed(whole < 10 ? 1 : 0)} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
}

/**
 * @param {HTMLElement} badge
 * @param {string} state
 */
export function showState(badge, state) {
  badge.textContent = state;
  badge.className = `badge ${state}`;
}

/** @param {HTMLElement} form */
export function clearErrors(form) {
  for (const error of form.querySelectorAll('.error')) error.textContent = '';
  for (const field of form.querySelectorAll('[aria-invalid]')) field.removeAttribute('aria-invalid');
}

/**
 * Puts a refusal beside a field, or else under the form.
 * @param {HTMLElement} form
 * @param {string} message
 * @param {HTMLElement | null} field
 */
export function showError(form, message, field = null) {
  const beside = field?.closest('label, li')?.querySelector('.error');
  const place = beside ?? find(form, '.general', HTMLElement);
  place.textContent = message;
  if (beside) field?.setAttribute('aria-invalid', 'true');
}

/**
 * @param {string} linkId
 * @param {string} text
 * @param {string} type
 */
export function offerDownload(linkId, text, type) {
  const link = find(document, `#${linkId}`, HTMLAnchorElement);
  URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(new Blob([text], { type }));
}

/**
 * Marks an element as busy until some work has ended.
 * @template T
 * @param {Element} part
 * @param {Promise<T>} work
 */
export async function whileBusy(part, work) {
  const waiting = busyCounts.get(part) ?? 0;
  busyCounts.set(part, waiting + 1);
  part.ariaBusy = 'true';
  try {
    return await work;
  } finally {
    const left = (busyCounts.get(part) ?? 1) - 1;
    busyCounts.set(part, left);
    if (!left) part.ariaBusy = null;
  }
}

/** @param {(Node | string)[]} cells */
export function tableRow(cells) {
  return element('tr', {}, ...cells.map(cell => element('td', {}, cell)));
}

/**
 * Puts files into a file input, as if the user had chosen them.
 * @param {HTMLInputElement} input
 * @param {File[]} files
 */
export function chooseFiles(input, files) {
  const transfer = new DataTransfer();
  for (const file of files) transfer.items.add(file);
  input.files = transfer.files;
}

/**
 * A copy of a file in memory. A browser cannot read the file itself again once it has been saved anew.
 * @param {File} file
 */
export async function copyOf(file) {
  return new File([await file.arrayBuffer()], file.name, { lastModified: file.lastModified });
}

/** @param {string[]} words */
export function commandLine(words) {
  /** @param {string} word */
  const quoted = word => (/^[\w.,:=/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  return words.map(quoted).join(' ');
}
