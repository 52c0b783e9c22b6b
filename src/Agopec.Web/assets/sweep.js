// One sweep: its progress, its table and its plot.

import { Actions, needsMoreTime } from './actions.js';
import { get, post, Refusal, remove, request } from './api.js';
import { byId, element, find, offerDownload, safely, showState, tableRow, whileBusy } from './dom.js';

/**
 * @typedef {object} OpenSweep
 * @property {string} name
 * @property {string} query The query string that names it.
 * @property {string} table Its rows as they were last shown, as CSV.
 * @property {Record<number, number | null>} [records] The best known radius of each count.
 * @property {number} [pollTimer]
 */

const pollMilliseconds = 1000;

// Published radii have about ten digits, so a smaller gap is none.
const recordRounding = 5e-9;

const plot = find(document, '#plot', HTMLImageElement);
const recordsInput = find(document, '#records', HTMLInputElement);
const actions = new Actions('sweep-', {
  cancel: () => change('cancel', {}),
  resume: time => change('resume', { time }),
  remove: removeShown,
});

/** @type {OpenSweep | null} */
let shown = null;

export function closeSweep() {
  clearTimeout(shown?.pollTimer);
  shown = null;
}

/** @param {string} name */
export function openSweep(name) {
  shown = { name, query: `?name=${encodeURIComponent(name)}`, table: '' };
  document.title = `${name} · Agopec`;
  byId('sweep-name').textContent = name;
  byId('rows').replaceChildren();
  byId('sweep-progress').textContent = '';
  recordsInput.value = '';
  plot.hidden = true;
  actions.hide();
  poll(shown);
}

/** @param {OpenSweep} sweep */
async function poll(sweep) {
  clearTimeout(sweep.pollTimer);

  /** @type {SweepView | Refusal} */
  const view = await get(`/api/sweeps${sweep.query}`).catch(Refusal.of);
  if (sweep !== shown) return;

  if (view instanceof Refusal) byId('sweep-note').textContent = view.message;
  else showProgress(sweep, view);

  const mayChange = view instanceof Refusal ? view.status !== 404 : view.running;
  if (mayChange) sweep.pollTimer = setTimeout(() => poll(sweep), pollMilliseconds);
}

/**
 * @param {OpenSweep} sweep
 * @param {SweepView} view
 */
function showProgress(sweep, { state, note, running, counts, rowsFinished, rows }) {
  byId('sweep-note').textContent = note ?? '';
  byId('sweep-progress').textContent = `${rowsFinished} of ${counts.length} counts finished`;
  Object.assign(byId('sweep-bar'), { max: counts.length, value: rowsFinished });
  byId('gap-heading').hidden = !sweep.records;
  showState(byId('sweep-state'), state);
  actions.show(running);

  const lines = rows.map(
    ({ study, density }) => `${study.n},${study.radius ?? ''},${density ?? ''},${study.runsFinished}\n`,
  );
  const table = lines.join('');
  if (table === sweep.table) return;
  sweep.table = table;
  offerDownload('sweep-table', `n,radius,density,runs\n${table}`, 'text/csv');
  byId('rows').replaceChildren(...rows.map(row => rowOf(row, sweep.records)));

  if (rows.every(row => row.density === null)) return;
  plot.src = `/api/sweeps/plot${sweep.query}&at=${Date.now()}`;
  plot.hidden = false;
  find(document, '#sweep-plot', HTMLAnchorElement).href = plot.src;
}

/**
 * @param {SweepView['rows'][number]} row
 * @param {OpenSweep['records']} records
 */
function rowOf({ study, density }, records) {
  const cells = [
    element('a', { href: `#/studies/${encodeURIComponent(study.name)}` }, `${study.n}`),
    study.radius === null ? '' : safely(study.radius, 7, study.seeksLeast),
    density?.toFixed(4) ?? '',
    `${study.runsFinished}`,
  ];
  return tableRow(records ? [...cells, gapInWords(study, records[study.n])] : cells);
}

/**
 * @param {StudyStatus} study
 * @param {number | null} record
 */
function gapInWords({ radius, seeksLeast }, record) {
  if (!radius || !record) return '';
  const gap = (seeksLeast ? -1 : 1) * (1 - radius / record);
  if (Math.abs(gap) <= recordRounding) return '0';
  return `${gap.toExponential(1)}${gap < 0 ? ', beats the table' : ''}`;
}

async function compareWithRecords() {
  const sweep = shown;
  const body = recordsInput.files?.[0];
  if (!sweep || !body) return;
  try {
    const response = await whileBusy(
      recordsInput,
      request(`/api/sweeps/records${sweep.query}`, { method: 'POST', body }),
    );
    Object.assign(sweep, { records: await response.json(), table: '' });
    byId('records-error').textContent = '';
    await poll(sweep);
  } catch (caught) {
    byId('records-error').textContent = Refusal.of(caught).message;
  }
}

/**
 * @param {'cancel' | 'resume'} verb
 * @param {object} body
 */
async function change(verb, body) {
  const sweep = shown;
  if (!sweep) return;

  /** @type {SweepView} */
  const view = await post(`/api/sweeps/${verb}${sweep.query}`, body);
  await poll(sweep);
  if (verb === 'resume' && !view.running) throw needsMoreTime('The sweep has reached its limits; give it more time.');
}

async function removeShown() {
  if (!shown || !confirm(`Delete the sweep ${shown.name} and all its studies, for good?`)) return;
  await remove(`/api/sweeps${shown.query}`);
  location.hash = '#/new';
}

recordsInput.addEventListener('change', compareWithRecords);
