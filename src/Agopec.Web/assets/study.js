// One study, live.

import { get, post, remove, studyPath } from './api.js';
import { drawHistory, drawSpread } from './charts.js';
import { byId, clearErrors, duration, element, showError } from './dom.js';
import { MapView } from './map.js';

const map = new MapView(byId('map'), byId('legend'));
const actions = byId('actions');
let shown = null;

export function closeStudy() {
  shown?.events?.close();
  clearTimeout(shown?.retry);
  shown = null;
}

const overlays = () => `cells=${byId('cells').checked}&fronts=${byId('fronts').checked}`;

export function openStudy(name, onStatus) {
  const study = shown = { name, onStatus, status: null, statistics: { history: [], recent: [] }, drawn: null, wanted: 0, fetching: false };
  document.title = `${name} · Agopec`;
  byId('name').textContent = name;
  for (const id of ['state', 'note', 'headline', 'quality', 'coordinates', 'runs', 'time', 'gain', 'advice', 'downloads', 'history', 'spread']) byId(id).replaceChildren();
  actions.hidden = true;
  clearErrors(actions);
  map.zoom(0);
  map.show(null);
  listen(study);
}

// The list of studies is polled anyway; it tells when someone else has resumed this one.
export function noticeList(studies) {
  const now = studies.find(study => study.name === shown?.name);
  if (now && shown.status && !shown.events && (now.state !== shown.status.state || now.runsFinished !== shown.status.runsFinished)) listen(shown);
}

function listen(study) {
  study.events?.close();
  clearTimeout(study.retry);
  const events = study.events = new EventSource(`${studyPath(study.name)}/events?centers=false`);
  const on = (kind, handle) => events.addEventListener(kind, event => handle(JSON.parse(event.data)));
  on('incumbent', best => { study.wanted = best.version; });
  on('statistics', statistics => { study.statistics = statistics; });
  on('status', status => {
    study.status = status;
    if (status.state !== 'running') {
      events.close();
      study.events = null;
    }
    render(study);
    redraw(study);
  });

  // A browser gives up for good on an error status, so the page does its own retrying.
  events.onerror = async () => {
    events.close();
    const fault = await get(studyPath(study.name)).then(() => null, error => error);
    if (study !== shown || study.events !== events) return;
    if (fault?.status === 404 || fault?.status === 400) byId('note').textContent = fault.message;
    study.retry = setTimeout(() => listen(study), 1000);
  };
}

async function redraw(study) {
  const version = `${study.wanted} ${overlays()}`;
  if (study.fetching || study.drawn === version) return;
  study.fetching = true;
  const words = await get(`${studyPath(study.name)}/answer`).catch(() => null);
  if (words && study === shown) showAnswer(study, words);
  const drawing = await get(`${studyPath(study.name)}/drawing?${overlays()}`).catch(() => null);
  if (words && drawing && study === shown) {
    map.show(drawing);
    study.drawn = version;
  }
  setTimeout(() => {
    study.fetching = false;
    if (study === shown) redraw(study);
  }, 500);
}

function showAnswer({ name }, { answer, coordinates, formats }) {
  byId('headline').textContent = answer?.headline ?? 'starting…';
  byId('headline').className = answer?.fits === false ? 'cancelled' : '';
  byId('quality').textContent = [answer?.quality, answer?.yield].filter(Boolean).join('; ');
  byId('coordinates').textContent = coordinates ?? '';
  const downloads = byId('downloads');
  if (downloads.children.length !== formats.length) downloads.replaceChildren(...formats.length ? ['Download'] : [], ...formats.map(format => element('a', { download: '' }, format)));
  for (const link of downloads.children) link.href = `${studyPath(name)}/result?format=${link.textContent}&${overlays()}`;
}

// A run that a limit cuts short hands in its best, and is not counted until it is resumed and ends.
function runs({ runsFinished, runsActive, runsFailed, runLimit, state, radius }) {
  if (!runsFinished && state !== 'running' && radius !== null) return 'the first were cut short; resume finishes them';
  return `${runsFinished}${runLimit ? ` of ${runLimit}` : ''} finished${runsActive ? `, ${runsActive} under way` : ''}${runsFailed ? `, ${runsFailed} failed` : ''}`;
}

function lastGain({ improvedAt, improvedBy, improvedByRun }) {
  if (improvedAt === null) return 'none yet';
  const size = improvedBy === null ? 'the first packing' : `+${improvedBy.toExponential(1)} relative`;
  const run = improvedByRun === null ? '' : `, by run ${improvedByRun}`;
  return `${size} at ${duration(improvedAt)}${run}`;
}

function advice({ bestHits, runsFinished }) {
  const found = `${bestHits} of ${runsFinished} runs reached the best from a start of their own.`;
  if (!runsFinished) return '';
  if (bestHits >= 5) return `${found} More runs are unlikely to beat it.`;
  return `${found} ${bestHits > 1 ? 'More runs may still beat it.' : 'More runs are likely to help.'}`;
}

function render({ status, statistics, onStatus }) {
  onStatus(status);
  const running = status.state === 'running', counting = status.upperBound !== null;
  Object.assign(byId('state'), { textContent: status.state, className: `badge ${status.state}` });
  byId('note').textContent = status.note ?? '';
  byId('runs').textContent = runs(status);
  byId('time').textContent = duration(status.seconds) + (status.timeLimit ? ` of ${duration(status.timeLimit)}` : '');
  byId('gain').textContent = lastGain(status);
  byId('history-title').textContent = `Best ${counting ? 'count' : 'radius'} against time`;
  byId('advice').textContent = advice(status);
  actions.hidden = false;
  byId('cancel').hidden = !running;
  byId('resume').hidden = actions.querySelector('.more').hidden = running;
  drawHistory(byId('history'), statistics.history, status.seconds, counting);
  drawSpread(byId('spread'), statistics.recent, counting);
}

async function act(button, verb, body) {
  const study = shown;
  clearErrors(actions);
  button.disabled = true;
  try {
    const status = await post(`${studyPath(study.name)}/${verb}`, body);
    if (verb === 'resume' && status.state !== 'running') throw { field: 'time', cause: 'The study has reached its limit; give it more time.' };
    if (study !== shown) return;
    study.status = status;
    render(study);
    byId(verb === 'resume' ? 'cancel' : 'resume').focus();
    listen(study);
  } catch (error) {
    showError(actions, error.field === 'time' ? error.cause : error.message, error.field === 'time' ? actions.elements.time : null);
  } finally {
    button.disabled = false;
  }
}

byId('cancel').addEventListener('click', () => act(byId('cancel'), 'cancel'));
actions.addEventListener('submit', event => {
  event.preventDefault();
  act(byId('resume'), 'resume', { time: actions.elements.time.value.trim() || null });
});
for (const button of document.querySelectorAll('[data-zoom]')) button.addEventListener('click', () => map.zoom(Number(button.dataset.zoom)));
for (const id of ['cells', 'fronts']) byId(id).addEventListener('change', () => redraw(shown));
byId('delete').addEventListener('click', async () => {
  if (!confirm(`Delete the study ${shown.name}, for good?`)) return;
  try {
    await remove(studyPath(shown.name));
    location.hash = '#/new';
  } catch (error) {
    showError(actions, error.message);
  }
});
