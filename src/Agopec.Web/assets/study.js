// One study, live.

import { Actions, needsMoreTime } from './actions.js';
import { get, post, Refusal, remove, studyPath } from './api.js';
import { drawHistory, drawSpread } from './charts.js';
import { byId, element, find, showState, whileBusy } from './dom.js';
import { showDownloads } from './downloads.js';
import { inFormWords } from './form-words.js';
import { MapView } from './map.js';
import { editStudy } from './new-study.js';
import { showRunTables } from './run-tables.js';
import { loadForm } from './saved-forms.js';
import { advice, commandOf, lastGainInWords, runsInWords, timeInWords } from './study-facts.js';

/**
 * @typedef {object} OpenStudy
 * @property {string} name
 * @property {(status: StudyStatus) => void} onStatus
 * @property {StudyStatus | null} status
 * @property {Statistics} statistics
 * @property {EventSource | null} events Null once the study has ended.
 * @property {number} bestVersion The version of its best packing.
 * @property {string} drawn The version and the overlays of the picture that is shown.
 * @property {boolean} isFetching Whether a picture is being fetched, or has just been.
 * @property {number} [retryTimer]
 */

const retryMilliseconds = 1000;
const redrawPauseMilliseconds = 500;
const textIds = [
  'state',
  'note',
  'headline',
  'quality',
  'standing',
  'coordinates',
  'runs',
  'time',
  'gain',
  'advice',
  'downloads',
  'question',
  'study-warnings',
  'study-command',
  'shares',
  'latest',
];

const map = new MapView('map', 'legend', 'centre');
const historyChart = find(document, '#history', SVGSVGElement);
const spreadChart = find(document, '#spread', SVGSVGElement);
const cells = find(document, '#cells', HTMLInputElement);
const fronts = find(document, '#fronts', HTMLInputElement);
const actions = new Actions('', {
  cancel: () => change('cancel', {}),
  resume: time => change('resume', { time }),
  remove: removeShown,
});

/** @type {OpenStudy | null} */
let shown = null;

export function closeStudy() {
  shown?.events?.close();
  clearTimeout(shown?.retryTimer);
  shown = null;
}

/**
 * @param {string} name
 * @param {OpenStudy['onStatus']} onStatus
 */
export function openStudy(name, onStatus) {
  const statistics = { history: [], recent: [], runs: [] };
  shown = { name, onStatus, status: null, statistics, events: null, bestVersion: 0, drawn: '', isFetching: false };
  document.title = `${name} · Agopec`;
  byId('name').textContent = name;
  for (const part of [...textIds.map(byId), historyChart, spreadChart]) part.replaceChildren();
  find(document, '#study-problem', HTMLAnchorElement).href = `${studyPath(name)}/problem`;
  actions.hide();
  map.fit();
  map.show(null);
  listen(shown);
}

/**
 * The list of studies is polled anyway; it tells when someone else has resumed or deleted this one.
 * @param {StudyStatus[]} studies
 */
export function noticeList(studies) {
  const listed = studies.find(study => study.name === shown?.name);
  if (!shown?.status || shown.events) return;
  const { state, runsFinished, created } = shown.status;
  if (listed?.state !== state || listed.runsFinished !== runsFinished || listed.created !== created) listen(shown);
}

function overlays() {
  return `cells=${cells.checked}&fronts=${fronts.checked}`;
}

/** @param {OpenStudy} study */
function listen(study) {
  study.events?.close();
  clearTimeout(study.retryTimer);
  const events = new EventSource(`${studyPath(study.name)}/events?centers=false`);
  study.events = events;
  events.addEventListener('incumbent', event => {
    study.bestVersion = JSON.parse(event.data).version;
  });
  events.addEventListener('statistics', event => {
    study.statistics = JSON.parse(event.data);
  });
  events.addEventListener('status', event => {
    /** @type {StudyStatus} */
    const status = JSON.parse(event.data);
    if (study.status && study.status.created !== status.created) study.drawn = '';
    if (status.state !== 'running') {
      events.close();
      study.events = null;
    }
    showStatus(study, status);
    redraw(study);
  });

  // A browser gives up for good on an error status, so the page does its own retrying.
  events.addEventListener('error', async () => {
    events.close();
    const refusal = await get(studyPath(study.name)).then(() => null, Refusal.of);
    if (study !== shown || study.events !== events) return;
    if (refusal?.status === 404 || refusal?.status === 400) byId('note').textContent = refusal.message;
    if (refusal?.status === 404 && study.status) {
      showState(byId('state'), 'deleted');
      byId('downloads').replaceChildren();
      actions.hide();
    }
    study.retryTimer = setTimeout(() => listen(study), retryMilliseconds);
  });
}

/** @param {OpenStudy} study */
async function redraw(study) {
  const wanted = `${study.bestVersion} ${study.status?.standing} ${overlays()}`;
  if (study.isFetching || study.drawn === wanted) return;
  study.isFetching = true;

  /** @type {StudyAnswer | null} */
  const answer = await get(`${studyPath(study.name)}/answer`).catch(() => null);
  if (answer && study === shown) showAnswer(study, answer);

  // A picture that only brings a newer answer is not waited for.
  const fetching = get(`${studyPath(study.name)}/drawing?${overlays()}`).catch(() => null);
  const isAwaited = !study.drawn.endsWith(overlays());

  /** @type {Drawing | null} */
  const drawing = await (isAwaited ? whileBusy(byId('map'), fetching) : fetching);
  if (answer && drawing && study === shown) {
    map.show(drawing);
    study.drawn = wanted;
  }

  setTimeout(() => {
    study.isFetching = false;
    if (study === shown) redraw(study);
  }, redrawPauseMilliseconds);
}

/**
 * @param {OpenStudy} study
 * @param {StudyAnswer} words
 */
async function showAnswer(study, words) {
  const { answer, coordinates, question } = words;
  byId('question').textContent = question;
  byId('headline').textContent = answer?.headline ?? 'starting…';
  byId('headline').className = answer?.fits === false ? 'cancelled' : '';
  byId('quality').textContent = [answer?.quality, answer?.yield].filter(Boolean).join('; ');
  byId('standing').textContent = words.standing ?? '';
  byId('coordinates').textContent = coordinates ?? '';
  showDownloads(study.name, words, overlays());

  // Only the browser that started a study knows what its files were called, and what was said of them.
  const saved = (await loadForm(study.name))?.study;
  if (study !== shown || !study.status) return;
  const own = saved?.created === study.status.created ? saved : null;
  const warnings = new Set([...(own?.warnings ?? []), ...words.warnings.map(inFormWords)]);
  byId('study-warnings').replaceChildren(...[...warnings].map(warning => element('li', {}, warning)));
  byId('study-command').textContent = own?.command ?? commandOf(study.status);
}

/**
 * @param {OpenStudy} study
 * @param {StudyStatus} status
 */
function showStatus(study, status) {
  study.status = status;
  study.onStatus(status);
  showState(byId('state'), status.state);
  byId('note').textContent = status.note ?? '';
  byId('runs').textContent = runsInWords(status);
  byId('time').textContent = timeInWords(status);
  byId('gain').textContent = lastGainInWords(status);
  byId('history-title').textContent =
    `How far the ${status.figure === 'reached' ? 'demand reached' : status.figure} was from its best`;
  const ended = study.statistics.recent.length;
  byId('spread-title').textContent = `Where ${ended < status.runsFinished ? `the last ${ended}` : 'the'} runs ended`;
  byId('advice').textContent = ended ? advice(status) : '';
  showRunTables(status, study.statistics.runs);

  // Cells and fronts are drawn only round packed circles of one size.
  const hasOverlays = ['largest radius', 'most that fit'].includes(status.asks);
  for (const label of document.querySelectorAll('.overlay')) label.toggleAttribute('hidden', !hasOverlays);
  actions.show(status.state === 'running');
  drawHistory(historyChart, study.statistics.history, status);
  drawSpread(spreadChart, study.statistics.recent, status);
}

/**
 * @param {'cancel' | 'resume'} verb
 * @param {object} body
 */
async function change(verb, body) {
  const study = shown;
  if (!study) return;

  /** @type {StudyStatus} */
  const status = await post(`${studyPath(study.name)}/${verb}`, body);
  if (verb === 'resume' && status.state !== 'running') {
    throw needsMoreTime('The study has reached its limit; give it more time.');
  }
  if (study !== shown) return;
  showStatus(study, status);
  actions.focus();
  listen(study);
}

async function removeShown() {
  if (!shown || !confirm(`Delete the study ${shown.name}, for good?`)) return;
  await remove(studyPath(shown.name));
  location.hash = '#/new';
}

for (const button of document.querySelectorAll('[data-zoom]')) {
  button.addEventListener('click', () => map.zoom(Number(button.getAttribute('data-zoom'))));
}
byId('edit').addEventListener('click', async () => {
  try {
    if (shown?.status) await whileBusy(byId('edit'), editStudy(shown.status));
  } catch (caught) {
    byId('note').textContent = Refusal.of(caught).message;
  }
});
byId('fit').addEventListener('click', () => map.fit());
for (const overlay of [cells, fronts]) overlay.addEventListener('change', () => shown && redraw(shown));
