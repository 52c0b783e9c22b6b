// The list of a map's files, in which the user says what each one is.

import { upload } from './api.js';
import { chooseColumns, chosenColumns, columnMenus } from './column-menus.js';
import { byId, copyOf, element, find, whileBusy } from './dom.js';

/** @type {Record<FileSummary['kind'], string[]>} The roles that each kind of file can have, the likeliest first. */
const rolesByKind = {
  areas: ['land', 'obstacles', 'possible sites', 'people'],
  lines: ['obstacles', 'possible sites', 'land'],
  points: ['standing sites', 'possible sites', 'people', 'obstacles'],
  table: ['standing sites', 'possible sites', 'people', 'land', 'obstacles'],
  raster: ['elevation', 'cost', 'cost, as in a GIS', 'speed', 'people', 'obstacles', 'land'],
  problem: ['whole problem'],
  unreadable: [],
};

/** @type {[RegExp, string][]} */
const rolesByName = [
  [/pop|people|demand/i, 'people'],
  [/friction|cost|resistance/i, 'cost'],
  [/speed/i, 'speed'],
];

const pointRoles = ['x', 'y', 'name'];

const askForPrj = 'It came with no .prj file. Drop that too, or fill in the system below.';

/** @type {File[]} */
export let mapFiles = [];

/**
 * Adds files to the list. One with the name of a listed file takes its place, and keeps its role.
 * @param {File[]} chosen
 */
export async function addFiles(chosen) {
  const files = await Promise.all(chosen.map(copyOf));
  const names = new Set(files.map(file => file.name));
  const all = [...mapFiles.filter(file => !names.has(file.name)), ...files];

  /** @type {FileSummary[]} */
  const summaries = await whileBusy(byId('drop'), upload('/api/files', all));
  mapFiles = all;

  // Unless a file is the land already, the new one with the largest area is.
  const earlier = new Map(readLayers().map(layer => [layer.file, layer]));
  const hasLand = [...earlier.values()].some(layer => layer.role === 'land');
  const areas = summaries.filter(summary => summary.kind === 'areas' && !earlier.has(summary.name));
  const land = hasLand ? null : areas.toSorted((one, other) => other.area - one.area).at(0);
  const rows = summaries.map(summary => {
    const isReplaced = summary.kind === 'table' && names.has(summary.name.split('#')[0]);
    const kept = earlier.get(summary.name);
    const row = kept && !kept.isUnreadable && !summary.error ? kept.row : newRow(summary);
    find(row, 'small', HTMLElement).textContent = summary.error ?? (summary.lacksPrj ? askForPrj : '');
    row.toggleAttribute('data-unreadable', summary.kind === 'unreadable');
    if (!kept && summary.kind === 'raster') guessRole(row, summary.name);
    if (areas.includes(summary)) find(row, 'select', HTMLSelectElement).value = summary === land ? 'land' : 'obstacles';
    if (isReplaced) row.querySelector('.columns')?.replaceWith(columnMenus(summary.name, summary.columns, pointRoles));
    return row;
  });
  byId('layers').replaceChildren(...rows);
}

/**
 * Puts these files in the place of all that are listed, with the roles that they had.
 * @param {File[]} files
 * @param {SavedForm['layers']} layers
 */
export async function restoreFiles(files, layers) {
  mapFiles = [];
  byId('layers').replaceChildren();
  if (files.length) await addFiles(files);
  for (const { file, choice, row } of readLayers()) {
    const saved = layers.find(layer => layer.file === file);
    choice.value = saved?.role ?? choice.value;
    find(row, 'input', HTMLInputElement).value = saved?.setback ?? '';
    chooseColumns(row, saved?.columns);
  }
}

/** What the list says of each file. Only obstacles show their field for a setback. */
export function readLayers() {
  return [...byId('layers').children].map(row => {
    const choice = find(row, 'select', HTMLSelectElement);
    const setback = find(row, 'input', HTMLInputElement);
    setback.hidden = choice.value !== 'obstacles';
    const file = row.getAttribute('data-name') ?? '';
    return {
      file,
      role: choice.value,
      setback: setback.value.trim() || null,
      columns: chosenColumns(row),
      isUnreadable: row.hasAttribute('data-unreadable'),
      choice,
      row,
    };
  });
}

/**
 * A raster's name often says what it holds. The menu shows the guess.
 * @param {Element} row
 * @param {string} name
 */
function guessRole(row, name) {
  const role = rolesByName.find(([pattern]) => pattern.test(name))?.[1];
  if (role) find(row, 'select', HTMLSelectElement).value = role;
}

/**
 * Takes out the file that a row came from, with its other layers and the files that go beside it. If that was a zip,
 * all that it held goes.
 * @param {string} name
 */
async function removeFile(name) {
  const own = name.split('#')[0];
  const stem = own.replace(/[^.]*$/, '');

  /** @param {File} file */
  const isPart = file => file.name === own || (/\.shp$/i.test(own) && file.name.startsWith(stem));
  let gone = mapFiles.filter(isPart);
  for (const zip of gone.length ? [] : mapFiles.filter(file => /\.zip$/i.test(file.name))) {
    /** @type {FileSummary[]} */
    const held = await upload('/api/files', [zip]);
    if (held.some(summary => summary.name === name)) gone = [zip];
  }

  const list = byId('layers');
  const kept = readLayers().map(({ file, role, setback, columns }) => ({ file, role, setback, columns }));
  await restoreFiles(
    mapFiles.filter(file => !gone.includes(file)),
    kept,
  );
  list.dispatchEvent(new Event('input', { bubbles: true }));
}

/** @param {FileSummary} summary */
function newRow({ name, kind, columns }) {
  const remove = element('button', { type: 'button', 'aria-label': `Remove ${name}` }, 'Remove');
  remove.addEventListener('click', () => removeFile(name));
  const options = [...rolesByKind[kind], 'not used'].map(role => element('option', {}, role));
  return element(
    'li',
    { 'data-name': name },
    element('span', {}, name),
    element('select', { 'aria-label': `What ${name} is` }, ...options),
    element('input', { 'aria-label': `Setback from ${name}`, placeholder: 'setback' }),
    remove,
    columnMenus(name, columns, pointRoles),
    element('small'),
    element('span', { class: 'error', role: 'alert' }),
  );
}
