// One sweep: its table and its plot, until all its studies have ended.

import { get, remove } from './api.js';
import { byId, element, offerDownload } from './dom.js';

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
  poll(shown);
}

async function poll(sweep) {
  const view = await get(`/api/sweeps${sweep.query}`).catch(error => ({ note: error.message, running: error.status !== 404 }));
  if (sweep !== shown) return;
  byId('sweep-note').textContent = view.note ?? '';
  if (view.rows) render(sweep, view);
  if (view.running) sweep.timer = setTimeout(() => poll(sweep), 1000);
}

function render(sweep, { running, rows }) {
  const state = running ? 'running' : 'completed';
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

byId('sweep-delete').addEventListener('click', async () => {
  if (!confirm(`Delete the sweep ${shown.name} and all its studies, for good?`)) return;
  try {
    await remove(`/api/sweeps${shown.query}`);
    location.hash = '#/new';
  } catch (error) {
    byId('sweep-note').textContent = error.message;
  }
});
