// The part of the form for cutting discs from a sheet, or fitting pipes in a duct.

import { Refusal } from './api.js';
import { field, option, showPartsFor, value } from './form.js';

/** @returns {StudyDraft} */
export function sheetDraft() {
  showPartsFor('shape');
  const sheet = value('shape') === 'circle' ? roundSheet() : rectangularSheet();

  // A diameter may have a unit of its own after its number.
  const diameter = positive('diameter', parseFloat).text;
  return {
    problem: { container: sheet.container, unit: value('unit'), diameter, gap: value('gap'), margin: value('margin') },
    command: 'solve',
    arguments: [
      ...sheet.arguments,
      ...option('--diameter', withUnit(diameter)),
      ...option('--gap', withUnit(value('gap'))),
      ...option('--margin', withUnit(value('margin'))),
    ],
    output: 'cut.dxf',
    fields: { ...sheet.fields, radius: 'diameter', diameter: 'diameter', gap: 'gap', margin: 'margin' },
  };
}

function roundSheet() {
  const bore = positive('bore', Number);
  return {
    container: { circle: [0, 0, bore.number / 2] },
    arguments: option('--disc', withUnit(bore.text)),
    fields: { container: 'bore' },
  };
}

function rectangularSheet() {
  const width = positive('width', Number).text;
  const height = positive('height', Number).text;
  return {
    container: { rectangle: [0, 0, width, height] },
    arguments: option('--rectangle', withUnit(`${width}x${height}`)),
    fields: { 'item 4': 'height', container: 'width' },
  };
}

/**
 * A field that must hold a number above zero, with a decimal point or comma.
 * @param {string} name
 * @param {(text: string) => number} parse
 */
function positive(name, parse) {
  const text = value(name) ?? '';
  const number = parse(text.replace(',', '.'));
  if (!(number > 0)) throw new Refusal('Enter a number above zero.', { input: field(name) });
  return { text, number };
}

/**
 * Adds the chosen unit to a length that has none.
 * @param {string | null} length
 */
function withUnit(length) {
  return length && /\d$/.test(length) ? length + value('unit') : length;
}
