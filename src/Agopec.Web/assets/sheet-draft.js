// The part of the form for cutting discs from a sheet, or fitting pipes in a duct. The server reads every length.

import { Refusal, upload } from './api.js';
import { chosenColumns, columnFlags, columnMenus } from './column-menus.js';
import { byId } from './dom.js';
import { chosenFile, field, option, showPartsFor, value } from './form.js';

/** @type {Record<string, () => [key: 'rectangle' | 'disc', sizes: string]>} How each shape of the form is asked for. */
const containers = {
  rectangle: () => ['rectangle', `${length('width')}x${length('height')}`],
  circle: () => ['disc', length('bore')],
  'least-circle': () => ['disc', 'least'],
  'least-square': () => ['rectangle', 'least'],
  strip: () => ['rectangle', `${length('width')}xleast`],
};

/** @type {File | undefined} The table whose columns the menus offer. */
let offered;

async function offerColumns() {
  const table = chosenFile('sizes');
  if (table === offered) return;
  offered = table;
  byId('size-columns').replaceChildren();

  /** @type {FileSummary[]} */
  const summaries = table ? await upload('/api/files', [table]) : [];
  if (table && table === offered)
    byId('size-columns').append(columnMenus(table.name, summaries.at(0)?.columns ?? [], ['diameter', 'count', 'name']));
}

/** @returns {Promise<StudyDraft>} */
export async function sheetDraft() {
  await offerColumns();
  showPartsFor('shape');
  const [key, sizes] = containers[field('shape').value]();
  const circles = circlesOf(sizes.endsWith('least'));
  const gap = withUnit(value('gap'));
  const margin = withUnit(value('margin'));
  return {
    problem: { container: { [key]: sizes }, unit: value('unit'), ...circles.problem, gap, margin },
    files: circles.files,
    command: 'solve',
    arguments: [`--${key}`, sizes, ...circles.arguments, ...option('--gap', gap), ...option('--margin', margin)],
    output: 'cut.dxf',
    fields: {
      width: 'width',
      height: 'height',
      disc: 'bore',
      sizes: 'sizes',
      ...Object.fromEntries(['radius', 'diameter', 'radii', 'diameters', 'container'].map(name => [name, 'diameter'])),
      gap: 'gap',
      margin: 'margin',
    },
  };
}

/**
 * A table, a list, or one diameter. In the form a comma is part of a number, so semicolons part a list.
 * @param {boolean} needsList
 */
function circlesOf(needsList) {
  const table = chosenFile('sizes');
  if (table) {
    const columns = chosenColumns(byId('size-columns'));
    const flags = ['--sizes', table.name, ...columnFlags(columns), ...option('--unit', value('unit'))];
    return { problem: { sizes: { file: table.name, columns } }, files: [table], arguments: flags };
  }

  const text = required('diameter');
  if (/[x×*;]|,\s/i.test(text)) {
    const items = text.split(/;|,\s|,(?=\d+\s*[x×*])/i).filter(item => item.trim());
    const list = items.map(item => withUnit(item.trim())).join(';');
    const diameters = list.includes(',') ? `${list};` : list.replaceAll(';', ',');
    return { problem: { diameters }, files: [], arguments: ['--diameters', diameters] };
  }

  if (needsList) throw new Refusal(`Say how many there are, such as 12x${text}.`, { input: field('diameter') });
  const diameter = length('diameter');
  return { problem: { diameter }, files: [], arguments: ['--diameter', diameter] };
}

/** @param {string} name */
function required(name) {
  const text = value(name);
  if (!text) throw new Refusal('Enter a size, such as 51, 5.1cm or 2 1/2in.', { input: field(name) });
  return text;
}

/** @param {string} name */
function length(name) {
  return withUnit(required(name)) ?? '';
}

/**
 * Adds the chosen unit to a length that has none.
 * @param {string | null} text
 */
function withUnit(text) {
  return text && /[\d.]$/.test(text) ? text + value('unit') : text;
}
