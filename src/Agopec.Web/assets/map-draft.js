// The part of the form for placing sites on a map, apart or so that they cover it.

import { Refusal } from './api.js';
import { columnFlags } from './column-menus.js';
import { byId } from './dom.js';
import { field, option, value } from './form.js';
import { mapFiles, readLayers } from './map-files.js';

/** @typedef {{ key: string, flag: string, points?: boolean, cover?: boolean }} Question */

/** @type {Record<string, Question>} How each question of the form is asked. */
const questions = {
  spacing: { key: 'spacing', flag: '--spacing' },
  radius: { key: 'radius', flag: '--radius' },
  points: { key: 'n', flag: '-n', points: true },
  n: { key: 'n', flag: '-n' },
  within: { key: 'radius', flag: '--radius', cover: true },
  soonest: { key: 'n', flag: '-n', cover: true },
};

/** @type {Record<string, { as: string, sampling?: string }>} How a raster is read, by its role. */
const terrains = {
  elevation: { as: 'elevation' },
  cost: { as: 'cost', sampling: 'cells' },
  'cost, as in a GIS': { as: 'cost', sampling: 'gis' },
  speed: { as: 'speed' },
};

export function mapDraft() {
  return draft(questions[field('question').value], value('edge'));
}

export function coverDraft() {
  return draft(questions[field('reach').value], null);
}

/**
 * @param {Question} question
 * @param {string | undefined} terrain The role of the terrain's file.
 */
function amountLabel(question, terrain) {
  if (question.key === 'n') return 'Number';
  if (!terrain) return "Distance; a bare number is in the map's unit";
  return terrain === 'elevation'
    ? 'Walking time; a bare number is seconds'
    : "Travel time or cost, in the terrain's unit";
}

/**
 * @param {Question} question
 * @param {string | null} margin
 * @returns {StudyDraft}
 */
function draft(question, margin) {
  const layers = readLayers();

  /**
   * @param {string} what
   * @param {string[]} roles
   */
  function atMostOne(what, roles = [what]) {
    const found = layers.filter(layer => roles.includes(layer.role));
    if (found.length > 1) throw new Refusal(`Only one file can be the ${what}.`, { input: found[1].choice });
    return found.at(0);
  }

  const whole = atMostOne('whole problem');
  const land = atMostOne('land');
  const terrain = atMostOne('terrain', Object.keys(terrains));
  const standing = atMostOne('standing sites');
  const allowed = atMostOne('possible sites');
  byId('amount-label').textContent = amountLabel(question, terrain?.role);
  if (!whole && !land && !terrain) {
    throw new Refusal(layers.length ? 'Say which file is the land.' : 'Drop a file of the land here.', {
      input: field('files'),
    });
  }

  /** @type {Pick<StudyDraft, 'files' | 'command' | 'output'>} */
  const common = { files: mapFiles, command: 'solve', output: 'sites.gpkg' };
  if (whole) return { ...common, problem: whole.file, arguments: [whole.file], fields: { problem: 'files' } };

  const obstacles = layers.filter(layer => layer.role === 'obstacles');
  const reading = terrain && terrains[terrain.role];
  const paths = question.points || question.cover || question.key === 'spacing' ? value('paths') : null;
  const problem = {
    container: land && { file: land.file, columns: land.columns },
    holes: obstacles.map(({ file, setback, columns }) => ({ file, setback, columns })),
    fixed: standing && { file: standing.file, columns: standing.columns },
    speed: terrain && { raster: terrain.file, ...reading },
    [question.key]: value('amount'),
    points: question.points,
    cover: question.cover,
    sites: allowed && { file: allowed.file, columns: allowed.columns },
    paths,
    margin,
    crs: value('crs'),
    dpi: value('dpi'),
    tolerance: value('tolerance'),
    ignoreOpenLines: value('open') === 'ignore',
  };

  const setbacks = [...new Set(obstacles.map(layer => layer.setback))];
  const flags = [
    ...(land && /\.(tiff?|asc)$/i.test(land.file) ? ['--land'] : []),
    ...(land ? [land.file] : []),
    ...option(question.flag, value('amount')),
    ...(question.points ? ['--points'] : []),
    ...(question.cover ? ['--cover'] : []),
    ...option('--sites', allowed?.file),
    ...obstacles.flatMap(layer => ['--holes', layer.file]),
    ...option('--setback', setbacks[0]),
    ...option('--fixed', standing?.file),
    ...option(`--${reading?.as}`, terrain?.file),
    ...option('--sampling', reading?.sampling),
    ...layers.filter(layer => layer.role !== 'not used').flatMap(layer => columnFlags(layer.columns)),
    ...option('--paths', paths),
    ...option('--margin', margin),
    ...option('--crs', value('crs')),
    ...option('--dpi', value('dpi')),
    ...option('--tolerance', value('tolerance')),
    ...(problem.ignoreOpenLines ? ['--ignore-open-lines'] : []),
  ];

  const fields = {
    ...Object.fromEntries(obstacles.map((layer, index) => [`holes: item ${index + 1}`, layer.choice])),
    container: land?.choice,
    fixed: standing?.choice,
    sites: allowed?.choice,
    speed: terrain?.choice,
    n: 'amount',
    radius: 'amount',
    spacing: 'amount',
    margin: 'edge',
    crs: 'crs',
    dpi: 'dpi',
    tolerance: 'tolerance',
    problem: 'files',
  };

  // A command line has one setback for all holes, so several need a problem file.
  return { ...common, problem, arguments: setbacks.length > 1 ? ['problem.json'] : flags, fields };
}
