// The lists of studies and silos beside every view.

import { byId, element, find, safely } from './dom.js';

const mostListed = 300;

/** @type {StudyStatus[]} */
let known = [];

/** @type {Map<string, SweepView>} */
let sweepsByName = new Map();

/** @type {Record<Figure, (study: StudyStatus) => string>} A study's best so far, in a few words. */
const briefs = {
  count: ({ n }) => `${n}`,
  reached: ({ n, reached }) =>
    reached === undefined ? `n ${n}` : `n ${n} · ${Math.floor(reached).toLocaleString('en')}`,
  size: ({ n, size }) => (size ? `n ${n} · size ${safely(size, 4, true)}` : `n ${n}`),
  scale: ({ n, scale }) => (scale ? `n ${n} · scale ${safely(scale, 4, false)}` : `n ${n}`),
  radius: ({ n, radius, seeksLeast }) => (radius === null ? `n ${n}` : `n ${n} · R ${safely(radius, 3, seeksLeast)}`),
};

export function anyIsRunning() {
  return known.some(study => study.state === 'running');
}

/**
 * Takes in an event of the open study, which is newer than the polled list.
 * @param {StudyStatus} status
 */
export function noticeStatus(status) {
  const place = known.findIndex(study => study.name === status.name);
  known = place < 0 ? [...known, status] : known.with(place, status);
  showRows();
}

/**
 * @param {StudyStatus[]} studies
 * @param {SweepView[]} sweeps
 */
export function showStudies(studies, sweeps) {
  known = studies;
  sweepsByName = new Map(sweeps.map(sweep => [sweep.name, sweep]));
  showRows();
}

/** @param {SiloLoad[]} silos */
export function showSilos(silos) {
  const rows = silos.map(({ name, busy, workers }) => {
    const load = element('small', {}, `${busy} of ${workers} threads busy`);
    const bar = element('progress', { value: busy, max: workers || 1, 'aria-label': 'Busy threads' });
    return element('li', {}, element('div', {}, name, load, bar));
  });
  byId('silos').replaceChildren(...rows);
}

/**
 * A study's entry in the list. All the studies of a sweep have the same one.
 * @param {StudyStatus} study
 */
function entryOf(study) {
  const sweepName = study.name.match(/^(.+)\/n=\d+(\/seeded-\w+)?$/)?.[1];
  const sweep = sweepsByName.get(sweepName ?? '');
  const name = sweepName ?? study.name;
  return {
    href: `#/${sweepName ? 'sweeps' : 'studies'}/${encodeURIComponent(name)}`,
    name,
    state: (sweep ?? study).state,
    detail: sweep
      ? `sweep of the ${study.asks}, ${sweep.rowsSearched} of ${sweep.counts.length}`
      : `${study.asks}: ${briefs[study.figure](study)}`,
  };
}

/** Rows are changed in place, so that the one with the keyboard's focus keeps it. */
function showRows() {
  const list = byId('studies');
  const rows = new Map([...list.children].map(row => [row.getAttribute('data-href'), row]));
  const groups = Map.groupBy(known.map(entryOf), entry => entry.href);
  const newestFirst = [...groups.values()].slice(-mostListed).reverse();
  const wanted = newestFirst.map(([{ href, name, state, detail }]) => {
    const row = rows.get(href) ?? element('li', { 'data-href': href }, element('a', { href }, name, element('small')));
    find(row, 'small', HTMLElement).replaceChildren(element('span', { class: state }, state), ` · ${detail}`);
    find(row, 'a', HTMLElement).ariaCurrent = href === location.hash ? 'page' : null;
    return row;
  });

  for (const row of rows.values()) {
    if (!wanted.includes(row)) row.remove();
  }
  for (const [place, row] of wanted.entries()) {
    if (list.children[place] !== row) list.insertBefore(row, list.children[place] ?? null);
  }
  if (!wanted.length) list.replaceChildren(element('li', { class: 'empty' }, 'None yet'));
}
