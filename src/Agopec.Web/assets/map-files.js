// The list of a map's files, in which the user says what each one is.

import { upload } from './api.js';
import { byId, element, find } from './dom.js';

/** @type {Record<FileSummary['kind'], string[]>} The roles that each kind of file can have, the likeliest first. */
const rolesByKind = {
  areas: ['land', 'obstacles', 'possible sites'],
  lines: ['obstacles', 'land'],
  points: ['standing sites', 'possible sites', 'obstacles'],
  table: ['standing sites', 'possible sites', 'land', 'obstacles'],
  raster: ['elevation', 'cost', 'cost, as in a GIS', 'speed', 'obstacles', 'land'],
  problem: ['whole problem'],
  unreadable: [],
};

/** @type {File[]} */
export let mapFiles = [];

/**
 * Adds files to the list. One with the name of a listed file takes its place, and keeps its role.
 * @param {File[]} files
 */
export async function addFiles(files) {
  const names = new Set(files.map(file => file.name));
  const all = [...mapFiles.filter(file => !names.has(file.name)), ...files];

  /** @type {FileSummary[]} */
  const summaries = await upload('/api/files', all);
  mapFiles = all;

  const earlier = new Map(readLayers().map(layer => [layer.file, layer]));
  let hasLand = [...earlier.values()].some(layer => layer.role === 'land');
  const rows = summaries.map(summary => {
    const kept = earlier.get(summary.name);
    if (kept && !summary.error) return kept.row;

    const row = newRow(summary);
    const choice = find(row, 'select', HTMLSelectElement);
    if (choice.value === 'land' && hasLand) choice.value = 'obstacles';
    hasLand ||= choice.value === 'land';
    return row;
  });
  byId('layers').replaceChildren(...rows);
}

/** What the list says of each file. Only obstacles show their field for a setback. */
export function readLayers() {
  return [...byId('layers').children].map(row => {
    const choice = find(row, 'select', HTMLSelectElement);
    const setback = find(row, 'input', HTMLInputElement);
    setback.hidden = choice.value !== 'obstacles';
    const file = row.getAttribute('data-name') ?? '';
    return { file, role: choice.value, setback: setback.value.trim() || null, choice, row };
  });
}

/** @param {FileSummary} summary */
function newRow({ name, kind, error }) {
  const options = [...rolesByKind[kind], 'not used'].map(role => element('option', {}, role));
  return element(
    'li',
    { 'data-name': name },
    element('span', {}, name),
    element('select', { 'aria-label': `What ${name} is` }, ...options),
    element('input', { 'aria-label': `Setback from ${name}`, placeholder: 'setback' }),
    element('small', {}, error ?? ''),
    element('span', { class: 'error', role: 'alert' }),
  );
}
