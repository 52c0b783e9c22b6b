// Routing, signing in, and polling for the lists of studies and silos.

import { get, Refusal, request } from './api.js';
import { byId, find } from './dom.js';
import { anyIsRunning, noticeStatus, showSilos, showStudies } from './lists.js';
import { openForm } from './new-study.js';
import { closeStudy, noticeList, openStudy } from './study.js';
import { closeSweep, openSweep } from './sweep.js';

const busyPollMilliseconds = 1500;
const idlePollMilliseconds = 3000;
const unauthorized = 401;

/** @type {'unrouted' | 'online' | 'offline'} The page is unrouted until the server first accepts it. */
let connection = 'unrouted';

/** @param {'sign-in' | 'new' | 'study' | 'sweep'} view */
function reveal(view) {
  for (const id of ['sign-in', 'new', 'study', 'sweep']) byId(id).hidden = id !== view;
}

/** The study or sweep that the address names. */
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
  if (kind === 'studies') {
    reveal('study');
    openStudy(name, noticeStatus);
  } else if (kind === 'sweeps') {
    reveal('sweep');
    openSweep(name);
  } else {
    reveal('new');
    openForm().catch(() => {
      connection = 'offline';
    });
  }
}

async function refresh() {
  try {
    /** @type {[StudyStatus[], SweepView[], SiloLoad[]]} */
    const [studies, sweeps, silos] = await Promise.all([
      get('/api/studies'),
      get('/api/sweeps/all'),
      get('/api/silos'),
    ]);

    // A study and a sweep reconnect by themselves, but the form must be opened again.
    const formLostServer = connection === 'offline' && !chosen().name;
    if (connection === 'unrouted' || formLostServer) route();
    connection = 'online';
    byId('connection').textContent = '';
    showStudies(studies, sweeps);
    showSilos(silos);
    noticeList(studies);
  } catch (caught) {
    const needsToken = Refusal.of(caught).status === unauthorized;
    connection = needsToken || connection === 'unrouted' ? 'unrouted' : 'offline';
    if (needsToken) reveal('sign-in');
    byId('connection').textContent = needsToken ? '' : 'Reconnecting…';
  }
}

const signIn = find(document, '#sign-in', HTMLFormElement);
signIn.addEventListener('submit', async event => {
  event.preventDefault();
  const token = find(signIn, '[name=token]', HTMLInputElement).value.trim();
  try {
    await request('/api/session', { method: 'POST', headers: { Authorization: `Bearer ${token}` } });
    signIn.reset();
    await refresh();
  } catch (caught) {
    const { status, message } = Refusal.of(caught);
    find(signIn, '.error', HTMLElement).textContent = status === unauthorized ? 'That is not the token.' : message;
  }
});

addEventListener('hashchange', () => {
  route();
  refresh();
  find(document, 'main', HTMLElement).focus({ preventScroll: true });
  scrollTo(0, 0);
});

document.addEventListener('visibilitychange', () => {
  if (!document.hidden) refresh();
});

function pollMilliseconds() {
  return connection === 'online' && !anyIsRunning() ? idlePollMilliseconds : busyPollMilliseconds;
}

for (;;) {
  if (!document.hidden || connection === 'unrouted') await refresh();
  await new Promise(resolve => setTimeout(resolve, pollMilliseconds()));
}
