// Fills the form from a study's stored problem, for a study that this browser did not start.

import { request, studyPath } from './api.js';

/**
 * @typedef {object} StoredProblem
 * @property {{ rectangle?: number[], circle?: number[], least?: string, width?: number }} container
 * @property {unknown[]} holes
 * @property {unknown} speed
 * @property {string} crs
 * @property {string} [system]
 * @property {string} [unit]
 * @property {number} [n]
 * @property {number} [radius]
 * @property {number[]} [radii]
 * @property {string[]} [names]
 * @property {number | number[]} [spacing]
 * @property {number} [share]
 * @property {number} [gap]
 * @property {number} [margin]
 * @property {boolean} [points]
 * @property {boolean} [cover]
 * @property {unknown} [demand]
 * @property {unknown} [fixed]
 * @property {string} [rows]
 */

const sheetUnits = ['mm', 'cm', 'm', 'in', 'ft'];

/**
 * @param {StudyStatus} status
 * @returns {Promise<Omit<SavedForm, 'saved' | 'study'>>}
 */
export async function formOfStudy({ name, method, independent, seed, timeLimit, runLimit }) {
  const text = await (await request(`${studyPath(name)}/problem`)).text();

  /** @type {StoredProblem} */
  const problem = JSON.parse(text);
  const file = new File([text], 'problem.json');
  const limits = { time: `${timeLimit ?? ''}`, runs: `${runLimit ?? ''}` };

  const sheet = sheetValues(problem);
  if (sheet)
    return { values: { ...sheet, ...limits }, files: { sizes: namedSizes(problem) }, mapFiles: [], layers: [] };

  const map = mapValues(problem);
  if (map) return { values: { ...map, ...limits }, files: {}, mapFiles: [file], layers: [] };

  const search = { method: method === 'refined' && independent ? 'independent' : method, seed: `${seed}` };
  const values = { journey: 'benchmark', n: problem.radii ? '' : `${problem.n ?? ''}`, ...search, ...limits };
  return { values, files: { problem: file }, mapFiles: [], layers: [] };
}

/**
 * The fields for discs or pipes; null if the problem has more than they can say.
 * @param {StoredProblem} problem
 */
function sheetValues(problem) {
  const { container, unit = '', radius, radii, n } = problem;
  const isPlain = problem.speed === 1 && !problem.system && sheetUnits.includes(unit) && !problem.holes.length;
  const isPacking = !(problem.points || problem.cover || problem.fixed || problem.rows || problem.demand);
  const shape = shapeValues(container);
  if (!isPlain || !isPacking || !shape || !(radius || radii)) return null;

  const counted = [...Map.groupBy(radii ?? [], each => 2 * each)].map(([size, same]) => `${same.length}x${size}`);
  const diameter = radius ? `${n ? `${n}x` : ''}${2 * radius}` : counted.join('; ');
  return { journey: 'sheet', unit, ...shape, diameter, gap: `${problem.gap || ''}`, margin: `${problem.margin || ''}` };
}

/**
 * @param {StoredProblem['container']} container
 * @returns {Record<string, string> | null}
 */
function shapeValues({ rectangle, circle, least, width }) {
  if (least) return least === 'strip' ? { shape: 'strip', width: `${width}` } : { shape: `least-${least}` };
  if (circle?.[0] === 0 && circle[1] === 0) return { shape: 'circle', bore: `${2 * circle[2]}` };
  if (rectangle?.[0] === 0 && rectangle[1] === 0)
    return { shape: 'rectangle', width: `${rectangle[2]}`, height: `${rectangle[3]}` };
  return null;
}

/**
 * Circles that have names come as a table.
 * @param {StoredProblem} problem
 */
function namedSizes({ radii = [], names }) {
  const rows = names?.map((name, circle) => `"${name.replaceAll('"', '""')}",${2 * radii[circle]}\n`);
  return rows && new File(['name,diameter\n', ...rows], 'sizes.csv');
}

/**
 * The question of a problem on a map; null for circles in a plain region.
 * @param {StoredProblem} problem
 * @returns {Record<string, string> | null}
 */
function mapValues({ demand, cover, points, share, n, radius, spacing, crs, system }) {
  const amount = `${share ?? n ?? radius ?? [spacing].flat().join('x')}`;
  if (demand) return { journey: 'people', goal: share ? 'share' : 'most', amount };
  if (cover) return { journey: 'cover', reach: n ? 'soonest' : 'within', amount };
  if (spacing) return { journey: 'map', question: 'spacing', amount };
  if (points && n) return { journey: 'map', question: 'points', amount };
  const isOnEarth = crs === 'wgs84' || system;
  return isOnEarth && (n || radius) ? { journey: 'map', question: n ? 'n' : 'radius', amount } : null;
}
