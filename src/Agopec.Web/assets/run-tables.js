// The tables of a study's silos and of its latest runs.

import { byId, duration, safely, tableRow } from './dom.js';
import { measured } from './study-facts.js';

const shownDigits = 10;

/**
 * @param {StudyStatus} status
 * @param {Statistics['runs']} runs
 */
export function showRunTables({ silos, figure, seeksLeast }, runs) {
  const total = silos.reduce((sum, silo) => sum + silo.seconds, 0);
  const shares = silos.map(silo => [
    silo.name,
    `${silo.runs}`,
    total ? `${Math.round((100 * silo.seconds) / total)}%` : '',
  ]);
  byId('shares').replaceChildren(...shares.map(tableRow));

  /** @param {Statistics['runs'][number]} run */
  function outcome(run) {
    if (run.error) return `failed: ${run.error}`;
    if (figure === 'count') return `${run.n}`;
    const value = measured(run);
    return typeof value === 'number' ? safely(value, shownDigits, seeksLeast) : '';
  }

  byId('run-figure').textContent = figure;
  const rows = runs.toReversed().map(run => [`${run.index}`, outcome(run), duration(run.seconds)]);
  byId('latest').replaceChildren(...rows.map(tableRow));
}
