// One study, live.

import { get, post, studyPath } from './api.js';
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

export function openStudy(name) {
  const study = shown = { name, status: null, statistics: { history: [], recent: [] }, drawn: null, wanted: 0, fetching: false };
  document.title = `${name} · Agopec`;
  byId('name').textContent = name;
  for (const id of ['state', 'note', 'radius', 'count', 'runs', 'time', 'advice', 'downloads', 'history', 'spread']) byId(id).replaceChildren();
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
  if (study.fetching || study.drawn === study.wanted) return;
  study.fetching = true;
  const version = study.wanted;
  const drawing = await get(`${studyPath(study.name)}/drawing`).catch(() => null);
  if (drawing && study === shown) {
    map.show(drawing);
    study.drawn = version;
  }
  setTimeout(() => {
    study.fetching = false;
    if (study === shown) redraw(study);
  }, 500);
}

function advice({ bestHits, runsFinished }) {
  const found = `${bestHits} of ${runsFinished} runs reached the best.`;
  if (!runsFinished) return '';
  if (bestHits >= 5) return `${found} More runs are unlikely to beat it.`;
  return `${found} ${bestHits > 1 ? 'More runs may still beat it.' : 'More runs are likely to help.'}`;
}

function render({ name, status, statistics }) {
  const running = status.state === 'running', counting = status.upperBound !== null;
  Object.assign(byId('state'), { textContent: status.state, className: `badge ${status.state}` });
  byId('note').textContent = status.note ?? '';
  byId('radius').textContent = status.radius?.toPrecision(12) ?? 'starting…';
  byId('count').textContent = counting ? `${status.n} (at most ${status.upperBound})` : status.n;
  byId('runs').textContent = status.runsFinished + (status.runLimit ? ` of ${status.runLimit}` : '');
  byId('time').textContent = duration(status.seconds) + (status.timeLimit ? ` of ${duration(status.timeLimit)}` : '');
  byId('history-title').textContent = `Best ${counting ? 'count' : 'radius'} against time`;
  byId('advice').textContent = advice(status);
  actions.hidden = false;
  byId('cancel').hidden = !running;
  byId('resume').hidden = actions.querySelector('.more').hidden = running;
  if (status.radius !== null && !byId('downloads').hasChildNodes()) {
    byId('downloads').append('Download', ...['json', 'csv', 'geojson', 'dxf', 'svg', 'png'].map(format =>
      element('a', { href: `${studyPath(name)}/result?format=${format}`, download: '' }, format)));
  }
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
    showError(actions, error);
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
