// One sweep: its progress, its table and its plot.

import { get, post, remove } from './api.js';
import { byId, clearErrors, element, offerDownload, showError } from './dom.js';

const actions = byId('sweep-actions');
let shown = null;

export function closeSweep() {
  clearTimeout(shown?.timer);
  shown = null;
}

export function openSweep(name) {
  shown = { name, query: `?name=${encodeURIComponent(name)}`, table: '' };
  document.title = `${name} · Agopec`;
  byId('sweep-name').textContent = name;
  byId('rows').replaceChildren();
  byId('plot').hidden = true;
  byId('sweep-progress').textContent = '';
  actions.hidden = true;
  clearErrors(actions);
  poll(shown);
}

async function poll(sweep) {
  clearTimeout(sweep.timer);
  const view = await get(`/api/sweeps${sweep.query}`).catch(error => ({ note: error.message, running: error.status !== 404 }));
  if (sweep !== shown) return;
  byId('sweep-note').textContent = view.note ?? '';
  if (view.rows) render(sweep, view);
  if (view.running) sweep.timer = setTimeout(() => poll(sweep), 1000);
}

function render(sweep, { state, running, counts, rowsFinished, rows }) {
  byId('sweep-progress').textContent = `${rowsFinished} of ${counts.length} counts finished`;
  actions.hidden = false;
  byId('sweep-cancel').hidden = !running;
  byId('sweep-resume').hidden = actions.querySelector('.more').hidden = running;
  Object.assign(byId('sweep-state'), { textContent: state, className: `badge ${state}` });
  const table = rows.map(({ study, density }) => `${study.n},${study.radius ?? ''},${density ?? ''},${study.runsFinished}\n`).join('');
  if (table === sweep.table) return;
  sweep.table = table;
  offerDownload(byId('sweep-table'), `n,radius,density,runs\n${table}`, 'text/csv');
  byId('rows').replaceChildren(...rows.map(({ study, density }) => element('tr', {}, ...[
    element('a', { href: `#/studies/${encodeURIComponent(study.name)}` }, study.n), study.radius?.toPrecision(7) ?? '', density?.toFixed(4) ?? '', study.runsFinished,
  ].map(cell => element('td', {}, cell)))));
  if (rows.every(row => row.density === null)) return;
  byId('plot').src = byId('sweep-plot').href = `/api/sweeps/plot${sweep.query}&at=${Date.now()}`;
  byId('plot').hidden = false;
}

async function act(button, verb, body) {
  const sweep = shown;
  clearErrors(actions);
  button.disabled = true;
  try {
    const view = await post(`/api/sweeps/${verb}${sweep.query}`, body);
    if (verb === 'resume' && !view.running) showError(actions, 'The sweep has reached its limits; give it more time.', actions.elements.time);
    await poll(sweep);
  } catch (error) {
    showError(actions, error.field === 'time' ? error.cause : error.message, error.field === 'time' ? actions.elements.time : null);
  } finally {
    button.disabled = false;
  }
}

byId('sweep-cancel').addEventListener('click', () => act(byId('sweep-cancel'), 'cancel'));
actions.addEventListener('submit', event => {
  event.preventDefault();
  act(byId('sweep-resume'), 'resume', { time: actions.elements.time.value.trim() || null });
});
byId('sweep-delete').addEventListener('click', async () => {
  if (!confirm(`Delete the sweep ${shown.name} and all its studies, for good?`)) return;
  try {
    await remove(`/api/sweeps${shown.query}`);
    location.hash = '#/new';
  } catch (error) {
    byId('sweep-note').textContent = error.message;
  }
});
