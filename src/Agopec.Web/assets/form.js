// The fields of the form that starts a study.

import { find } from './dom.js';

export const form = find(document, '#new', HTMLFormElement);

/**
 * An input or a select by its name; of radio buttons, the one that is chosen.
 * @param {string} name
 */
export function field(name) {
  const found = form.querySelector(`[name="${name}"]:is(:not([type=radio]), :checked)`);
  if (found instanceof HTMLInputElement || found instanceof HTMLSelectElement) return found;
  throw new TypeError(`The form has no field ${name}.`);
}

/**
 * A field's text; null if it is empty.
 * @param {string} name
 */
export function value(name) {
  return field(name).value.trim() || null;
}

/**
 * Shows the parts of the form that belong to a field's present value, and hides those of its other values.
 * @param {string} name
 */
export function showPartsFor(name) {
  for (const part of form.querySelectorAll(`[data-${name}]`)) {
    part.toggleAttribute('hidden', !part.matches(`[data-${name}~="${value(name)}"]`));
  }
}

/**
 * A flag with its value, or nothing if there is no value.
 * @param {string} flag
 * @param {string | null | undefined} given
 */
export function option(flag, given) {
  return given ? [flag, given] : [];
}

/** @param {string} name */
export function fileInput(name) {
  return find(form, `[name="${name}"]`, HTMLInputElement);
}

/** @param {string} name */
export function chosenFile(name) {
  return fileInput(name).files?.[0];
}
