// The part of the form for placing sites on a map, apart, so that they cover it, or so that they reach the most people.

import { Refusal } from './api.js';
import { columnFlags } from './column-menus.js';
import { byId } from './dom.js';
import { field, option, value } from './form.js';
import { mapFiles, readLayers } from './map-files.js';

/** @typedef {{ key: string, flag: string, points?: boolean, cover?: boolean, hasDemand?: boolean }} Question */

/** @type {Record<string, Question>} How each question of the form is asked. */
const questions = {
  spacing: { key: 'spacing', flag: '--spacing' },
  radius: { key: 'radius', flag: '--radius' },
  points: { key: 'n', flag: '-n', points: true },
  n: { key: 'n', flag: '-n' },
  within: { key: 'radius', flag: '--radius', cover: true },
  soonest: { key: 'n', flag: '-n', cover: true },
  most: { key: 'n', flag: '-n', hasDemand: true },
  share: { key: 'share', flag: '--share', hasDemand: true },
};

/** @type {Record<string, { as: string, sampling?: string }>} How a raster is read, by its role. */
const terrains = {
  elevation: { as: 'elevation' },
  cost: { as: 'cost', sampling: 'cells' },
  'cost, as in a GIS': { as: 'cost', sampling: 'gis' },
  speed: { as: 'speed' },
};

/** @type {Record<string, [key: string, field: string][]>} The keys that have one field each, and an option of its name. */
const keysByJourney = {
  map: [
    ['bearing', 'bearing'],
    ['rows', 'rows'],
    ['by', 'by'],
    ['minArea', 'min-area'],
  ],
  people: [['within', 'within']],
};

export function mapDraft() {
  return draft(questions[field('question').value], value('edge'));
}

export function coverDraft() {
  return draft(questions[field('reach').value], null);
}

export function peopleDraft() {
  return draft(questions[field('goal').value], null);
}

/**
 * @param {Question} question
 * @param {string | undefined} terrain The role of the terrain's file.
 */
function amountLabel(question, terrain) {
  if (question.key === 'n') return 'Number';
  if (question.key === 'share') return 'Share, such as 95%';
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

  const unreadable = layers.find(layer => layer.isUnreadable);
  if (unreadable)
    throw new Refusal('This file cannot be read. Mend it and drop it again, or remove it.', {
      input: unreadable.choice,
    });

  const whole = atMostOne('whole problem');
  const land = atMostOne('land');
  const terrain = atMostOne('terrain', Object.keys(terrains));
  const standing = atMostOne('standing sites');
  const allowed = atMostOne('possible sites');
  const people = atMostOne('people');
  byId('amount-label').textContent = amountLabel(question, terrain?.role);
  if (!whole && Boolean(people) !== Boolean(question.hasDemand)) {
    const advice = people
      ? 'People count only under "Reach the most people".'
      : 'Drop a file of the people, and say which it is.';
    throw new Refusal(advice, { input: people?.choice ?? field('files') });
  }
  if (!whole && !land && !terrain && !people) {
    throw new Refusal(layers.length ? 'Say which file is the land.' : 'Drop a file of the land here.', {
      input: field('files'),
    });
  }

  /** @type {Pick<StudyDraft, 'files' | 'command' | 'output'>} */
  const common = { files: mapFiles, command: 'solve', output: 'sites.gpkg' };
  if (whole) {
    return {
      ...common,
      problem: whole.file,
      request: { [question.key]: value('amount') },
      arguments: [whole.file, ...option(question.flag, value('amount'))],
      fields: { problem: 'files', [question.key]: 'amount' },
    };
  }

  const obstacles = layers.filter(layer => layer.role === 'obstacles');
  const reading = terrain && terrains[terrain.role];
  const paths = question.points || question.cover || question.key === 'spacing' ? value('paths') : null;
  const unit = reading && reading.as !== 'elevation' ? value('speed-unit') : null;

  const ownKeys = keysByJourney[field('journey').value] ?? [];
  const problem = {
    ...Object.fromEntries(ownKeys.map(([key, name]) => [key, value(name)])),
    demand: people && { file: people.file, columns: people.columns, weight: value('weight') },
    container: land && { file: land.file, columns: land.columns },
    holes: obstacles.map(({ file, setback, columns }) => ({ file, setback, columns })),
    fixed: standing && { file: standing.file, columns: standing.columns },
    speed: terrain && { raster: terrain.file, ...reading, unit },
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

  const hasOneSetback = new Set(obstacles.map(layer => layer.setback)).size === 1;
  const flags = [
    ...(land && /\.(tiff?|asc)$/i.test(land.file) ? ['--land'] : []),
    ...(land ? [land.file] : []),
    ...option(question.flag, value('amount')),
    ...(question.points ? ['--points'] : []),
    ...(question.cover ? ['--cover'] : []),
    ...option('--sites', allowed?.file),
    ...obstacles.flatMap(layer => [
      '--holes',
      layer.file,
      ...option('--setback', hasOneSetback ? null : (layer.setback ?? '0')),
    ]),
    ...option('--setback', hasOneSetback ? obstacles[0].setback : null),
    ...option('--fixed', standing?.file),
    ...option(`--${reading?.as}`, terrain?.file),
    ...option(`--${reading?.as}-unit`, unit),
    ...option('--demand', people?.file),
    ...option('--weight', people && value('weight')),
    ...ownKeys.flatMap(([, name]) => option(`--${name}`, value(name))),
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
    ...Object.fromEntries(ownKeys),
    weight: 'weight',
    demand: people?.choice,
    share: 'amount',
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

  return { ...common, problem, arguments: flags, fields };
}
