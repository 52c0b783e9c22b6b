// One sweep: its progress, its table and its plot.

import { Actions, needsMoreTime } from './actions.js';
import { get, post, Refusal, remove, request, studyPath } from './api.js';
import { byId, element, find, offerDownload, safely, showState, tableRow, whileBusy } from './dom.js';
import { measured } from './study-facts.js';

/**
 * @typedef {object} OpenSweep
 * @property {string} name
 * @property {string} query The query string that names it.
 * @property {string} table Its rows as they were last shown, as CSV.
 * @property {Record<number, number | null>} [records] The best known radius of each count.
 * @property {number} [pollTimer]
 */

const pollMilliseconds = 1000;

// A sweep that has stopped may be resumed or deleted from elsewhere.
const stoppedPollMilliseconds = 3000;

// A smaller gap is none, however many digits a record has.
const leastRounding = 1e-8;

// A record of fewer digits, such as 0.25, is taken to be exact to this many.
const leastDigits = 4;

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
  shown = { name, query: `?name=${encodeURIComponent(name)}`, table: '', records: keptRecords(name) };
  byId('sweep-question').textContent = '';
  document.title = `${name} · Agopec`;
  byId('sweep-name').textContent = name;
  byId('rows').replaceChildren();
  byId('sweep-progress').textContent = '';
  recordsInput.value = '';
  plot.hidden = true;
  actions.hide();
  poll(shown);
}

/**
 * The records that this tab last compared a sweep with.
 * @param {string} name
 * @returns {OpenSweep['records']}
 */
function keptRecords(name) {
  return JSON.parse(sessionStorage.getItem(recordsKey(name)) ?? 'null') ?? undefined;
}

/**
 * The key has the version of what is kept under it.
 * @param {string} name
 */
function recordsKey(name) {
  return `records 1 ${name}`;
}

/**
 * @param {OpenSweep} sweep
 * @param {StudyStatus} study One of its rows.
 */
async function showQuestion(sweep, study) {
  /** @type {StudyAnswer | null} */
  const words = await get(`${studyPath(study.name)}/answer`).catch(() => null);
  if (words && sweep === shown)
    byId('sweep-question').textContent = `For each n, as here for ${study.n}: ${words.question}`;
}

/** @param {OpenSweep} sweep */
async function poll(sweep) {
  clearTimeout(sweep.pollTimer);

  /** @type {SweepView | Refusal} */
  const view = await get(`/api/sweeps${sweep.query}`).catch(Refusal.of);
  if (sweep !== shown) return;

  if (view instanceof Refusal) byId('sweep-note').textContent = view.message;
  else showProgress(sweep, view);

  if (view instanceof Refusal && view.status === 404) {
    showState(byId('sweep-state'), 'deleted');
    actions.hide();
  }

  const isAtWork = view instanceof Refusal ? view.status !== 404 : view.running;
  clearTimeout(sweep.pollTimer);
  sweep.pollTimer = setTimeout(() => poll(sweep), isAtWork ? pollMilliseconds : stoppedPollMilliseconds);
}

/**
 * @param {OpenSweep} sweep
 * @param {SweepView} view
 */
function showProgress(sweep, { state, note, running, counts, rowsFinished, rowsSearched, rows }) {
  byId('sweep-note').textContent = note ?? '';
  byId('sweep-progress').textContent =
    `${rowsSearched} of ${counts.length} counts have ended their own runs, and ${rowsFinished} are final`;
  Object.assign(byId('sweep-bar'), { max: 2 * counts.length, value: rowsSearched + rowsFinished });
  byId('gap-heading').hidden = !sweep.records;
  showState(byId('sweep-state'), state);
  actions.show(running);

  const figure = rows.at(0)?.study.figure ?? 'radius';
  const densityName = figure === 'reached' ? 'share' : 'density';
  byId('figure-heading').textContent = figure;
  byId('density-heading').textContent = densityName;
  if (rows.length && !byId('sweep-question').textContent) showQuestion(sweep, rows[0].study);

  const lines = rows.map(({ study, density }) => {
    const record = sweep.records?.[study.n] ?? null;
    const against = sweep.records ? [record, gapOf(study, record)] : [];
    return `${[study.n, measured(study), density, study.runsFinished, ...against].join(',')}\n`;
  });
  const table = lines.join('');
  if (table === sweep.table) return;
  sweep.table = table;
  offerDownload(
    'sweep-table',
    `n,${figure},${densityName},runs${sweep.records ? ',record,gap' : ''}\n${table}`,
    'text/csv',
  );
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
  const value = measured(study);
  const cells = [
    element('a', { href: `#/studies/${encodeURIComponent(study.name)}` }, `${study.n}`),
    value === null ? '' : safely(value, 7, study.seeksLeast),
    density?.toFixed(4) ?? '',
    `${study.runsFinished}`,
  ];
  return tableRow(records ? [...cells, gapInWords(study, records[study.n])] : cells);
}

/**
 * @param {StudyStatus} study
 * @param {number | null} record
 */
function gapOf(study, record) {
  const value = measured(study);
  return value && record ? (study.seeksLeast ? -1 : 1) * (1 - value / record) : null;
}

/**
 * A gap within the record's last digit is none.
 * @param {StudyStatus} study
 * @param {number | null} record
 */
function gapInWords(study, record) {
  const gap = gapOf(study, record);
  if (gap === null || !record) return '';
  const [mantissa, exponent] = record.toExponential().split('e');
  const lastDigit = 10 ** (Number(exponent) + 1 - Math.max(leastDigits, mantissa.replace('.', '').length));
  if (Math.abs(gap) <= Math.max(leastRounding, lastDigit / record)) return '0';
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
    sessionStorage.setItem(recordsKey(sweep.name), JSON.stringify(sweep.records));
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
