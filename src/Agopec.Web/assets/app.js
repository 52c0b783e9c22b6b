// Routing, signing in, and the lists of studies and silos.

import { get, request } from './api.js';
import { byId, element } from './dom.js';
import { openForm } from './new-study.js';
import { closeStudy, noticeList, openStudy } from './study.js';

const listed = 300;
const link = name => `#/studies/${encodeURIComponent(name)}`;
let online = null;

function reveal(view) {
  for (const id of ['sign-in', 'new', 'study']) byId(id).hidden = id !== view;
}

function chosenStudy() {
  const [, name] = location.hash.match(/^#\/studies\/(.+)/) ?? [];
  try {
    return name && decodeURIComponent(name);
  } catch {
    return name;
  }
}

function route() {
  closeStudy();
  const name = chosenStudy();
  reveal(name ? 'study' : 'new');
  if (name) openStudy(name);
  else openForm().catch(() => { online = false; });
}

// Rows are changed in place, so that the one with the keyboard's focus keeps it.
function showStudies(studies) {
  const list = byId('studies');
  const rows = new Map([...list.children].map(row => [row.dataset.name, row]));
  const wanted = studies.slice(-listed).reverse().map(study => {
    const row = rows.get(study.name) ?? element('li', { 'data-name': study.name }, element('a', { href: link(study.name) }, study.name, element('small')));
    const radius = study.radius === null ? '' : ` · R ${study.radius.toPrecision(6)}`;
    row.querySelector('small').replaceChildren(element('span', { class: study.state }, study.state), ` · n ${study.n}${radius}`);
    row.firstChild.ariaCurrent = study.name === chosenStudy() ? 'page' : null;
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
    const [studies, silos] = await Promise.all([get('/api/studies'), get('/api/silos')]);
    const shown = studies.findLast(study => study.state === 'running') ?? studies.at(-1);
    if (online === null && shown && location.hash.length < 3) history.replaceState(null, '', link(shown.name));
    if (online === null || (!online && !chosenStudy())) route();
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

for (;;) {
  if (!document.hidden || online === null) await refresh();
  await new Promise(resolve => setTimeout(resolve, online ? 3000 : 1000));
}
