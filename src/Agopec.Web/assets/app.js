// Routing, signing in, and the lists of studies and silos.

import { get, request } from './api.js';
import { byId, element } from './dom.js';
import { openForm } from './new-study.js';
import { closeStudy, noticeList, openStudy } from './study.js';

import { closeSweep, openSweep } from './sweep.js';

const listed = 300;
let online = null;
let known = [];
let sweeps = new Map();

function reveal(view) {
  for (const id of ['sign-in', 'new', 'study', 'sweep']) byId(id).hidden = id !== view;
}

function chosen() {
  const [, kind, name] = location.hash.match(/^#\/(studies|sweeps)\/(.+)/) ?? [];
  try {
    return { kind, name: name && decodeURIComponent(name) };
  } catch {
    return { kind, name };
  }
}

function route() {
  closeStudy();
  closeSweep();
  const { kind, name } = chosen();
  reveal({ studies: 'study', sweeps: 'sweep' }[kind] ?? 'new');
  if (kind === 'studies') openStudy(name, noticeStatus);
  else if (kind === 'sweeps') openSweep(name);
  else openForm().catch(() => { online = false; });
}

// The open study's own events are newer than the polled list.
function noticeStatus(status) {
  showStudies(known.some(study => study.name === status.name) ? known.map(study => study.name === status.name ? status : study) : [...known, status]);
}

// One entry for each study, or for all the studies of a sweep.
function entries(studies) {
  const sweepOf = study => study.name.match(/^(.+)\/n=\d+(\/seeded-\w+)?$/)?.[1];
  return [...Map.groupBy(studies, study => sweepOf(study) ? `sweeps/${encodeURIComponent(sweepOf(study))}` : `studies/${encodeURIComponent(study.name)}`)].map(([path, group]) => {
    const [study] = group;
    const sweep = sweeps.get(sweepOf(study));
    const state = (sweep ?? study).state;
    const single = study.upperBound !== null ? `${study.n} fit` : `n ${study.n}${study.radius === null ? '' : ` · R ${study.radius.toPrecision(3)}`}`;
    return { href: `#/${path}`, name: sweepOf(study) ?? study.name, state, detail: sweep ? `sweep, ${sweep.rowsFinished} of ${sweep.counts.length}` : single };
  });
}

// Rows are changed in place, so that the one with the keyboard's focus keeps it.
function showStudies(studies) {
  known = studies;
  const list = byId('studies');
  const rows = new Map([...list.children].map(row => [row.dataset.href, row]));
  const wanted = entries(studies).slice(-listed).reverse().map(({ href, name, state, detail }) => {
    const row = rows.get(href) ?? element('li', { 'data-href': href }, element('a', { href }, name, element('small')));
    row.querySelector('small').replaceChildren(element('span', { class: state }, state), ` · ${detail}`);
    row.firstChild.ariaCurrent = href === location.hash ? 'page' : null;
    return row;
  });
  for (const row of rows.values()) if (!wanted.includes(row)) row.remove();
  wanted.forEach((row, k) => list.children[k] === row || list.insertBefore(row, list.children[k] ?? null));
  if (!wanted.length) list.replaceChildren(element('li', { class: 'empty' }, 'None yet'));
}

function showSilos(silos) {
  byId('silos').replaceChildren(...silos.map(silo => element('li', {}, element('div', {},
    silo.name,
    element('small', {}, `${silo.busy} of ${silo.workers} threads busy`),
    element('progress', { value: silo.busy, max: silo.workers || 1, 'aria-label': 'Busy threads' })))));
}

async function refresh() {
  try {
    const [studies, allSweeps, silos] = await Promise.all([get('/api/studies'), get('/api/sweeps/all'), get('/api/silos')]);
    sweeps = new Map(allSweeps.map(sweep => [sweep.name, sweep]));
    if (online === null || (!online && !chosen().name)) route();
    online = true;
    byId('connection').textContent = '';
    showStudies(studies);
    showSilos(silos);
    noticeList(studies);
  } catch (error) {
    online = error.status === 401 || online === null ? null : false;
    if (error.status === 401) reveal('sign-in');
    byId('connection').textContent = error.status === 401 ? '' : 'Reconnecting…';
  }
}

byId('sign-in').addEventListener('submit', async event => {
  event.preventDefault();
  const form = event.target;
  try {
    await request('/api/session', { method: 'POST', headers: { Authorization: `Bearer ${form.elements.token.value.trim()}` } });
    form.reset();
    await refresh();
  } catch (error) {
    form.querySelector('.error').textContent = error.status === 401 ? 'That is not the token.' : error.message;
  }
});

addEventListener('hashchange', () => {
  route();
  refresh();
  document.querySelector('main').focus();
});

document.addEventListener('visibilitychange', () => document.hidden || refresh());

for (;;) {
  if (!document.hidden || online === null) await refresh();
  await new Promise(resolve => setTimeout(resolve, online && !known.some(study => study.state === 'running') ? 3000 : 1500));
}
