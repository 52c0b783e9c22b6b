// The three kinds of question. Each turns its fields into a problem, the files that it names, the same as a command line, and
// the field that a refusal of each key belongs to.

import { get, request, upload } from './api.js';
import { byId, element } from './dom.js';

const form = byId('new');
const field = name => form.elements.namedItem(name);
const value = name => field(name).value.trim() || null;
const option = (name, given) => given ? [name, given] : [];
const withUnit = length => length && /\d$/.test(length) ? length + value('unit') : length;

function sheet() {
  const round = value('shape') === 'circle';
  for (const label of form.querySelectorAll('[data-shape]')) label.hidden = label.dataset.shape !== value('shape');
  const [width, height, bore, diameter] = (round ? [0, 0, 'bore', 'diameter'] : ['width', 'height', 0, 'diameter']).map(name => name && size(name));
  return {
    problem: {
      container: round ? { circle: [0, 0, Number(bore.replace(',', '.')) / 2] } : { rectangle: [0, 0, width, height] },
      unit: value('unit'), diameter, gap: value('gap'), margin: value('margin'),
    },
    words: [
      ...round ? ['--disc', withUnit(bore)] : ['--rectangle', withUnit(`${width}x${height}`)],
      '--diameter', withUnit(diameter), ...option('--gap', withUnit(value('gap'))), ...option('--margin', withUnit(value('margin'))),
    ],
    output: 'cut.dxf',
    fields: { 'item 4': 'height', container: round ? 'bore' : 'width', radius: 'diameter', diameter: 'diameter', gap: 'gap', margin: 'margin' },
  };
}

function size(name) {
  const text = value(name) ?? '';
  const number = name === 'diameter' ? parseFloat(text.replace(',', '.')) : Number(text.replace(',', '.'));
  if (!(number > 0)) throw { input: field(name), message: 'Enter a number above zero.' };
  return text;
}

// The parts that each kind of file can play, the likeliest first.
const roles = {
  areas: ['land', 'obstacles'], lines: ['obstacles', 'land'], points: ['standing sites', 'obstacles'],
  table: ['standing sites', 'land', 'obstacles'], raster: ['elevation', 'cost', 'speed'], problem: ['whole problem'], unreadable: [],
};
let mapFiles = [];

export async function addFiles(files) {
  const names = new Set(files.map(file => file.name));
  const all = [...mapFiles.filter(file => !names.has(file.name)), ...files];
  const layers = await upload('/api/files', all);
  mapFiles = all;
  const rows = new Map([...byId('layers').children].map(row => [row.dataset.name, row]));
  let hasLand = [...rows.values()].some(row => row.querySelector('select').value === 'land');
  byId('layers').replaceChildren(...layers.map(({ name, kind, error }) => {
    if (rows.has(name) && !error) return rows.get(name);
    const choice = element('select', { 'aria-label': `What ${name} is` }, ...[...roles[kind], 'not used'].map(role => element('option', {}, role)));
    if (choice.value === 'land' && hasLand) choice.value = 'obstacles';
    hasLand ||= choice.value === 'land';
    const setback = element('input', { 'aria-label': `Setback from ${name}`, placeholder: 'setback' });
    return element('li', { 'data-name': name }, element('span', {}, name), choice, setback, element('small', {}, error ?? ''), element('span', { class: 'error', role: 'alert' }));
  }));
}

function map() {
  const layers = [...byId('layers').children].map(row => {
    const [choice, setback] = row.querySelectorAll('select, input');
    setback.hidden = choice.value !== 'obstacles';
    return { file: row.dataset.name, role: choice.value, setback: setback.value.trim() || null, choice };
  });
  const playing = (...parts) => layers.filter(layer => parts.includes(layer.role));
  const single = (...parts) => {
    const [first, second] = playing(...parts);
    if (second) throw { input: second.choice, message: `Only one file can be the ${parts.length > 1 ? 'terrain' : parts[0]}.` };
    return first;
  };
  const [whole, land, terrain, standing] = [single('whole problem'), single('land'), single('elevation', 'cost', 'speed'), single('standing sites')];
  if (!whole && !land && !terrain) throw { input: field('files'), message: layers.length ? 'Say which file is the land.' : '' };
  if (whole) return { problem: whole.file, files: mapFiles, words: [whole.file], output: 'sites.gpkg', fields: { problem: 'files' } };

  const obstacles = playing('obstacles');
  const question = value('question'), amount = value('amount');
  const key = question === 'points' ? 'n' : question;
  const setbacks = new Set(obstacles.map(layer => layer.setback));
  return {
    problem: {
      container: land && { file: land.file },
      holes: obstacles.map(({ file, setback }) => ({ file, setback })),
      fixed: standing && { file: standing.file },
      speed: terrain && { raster: terrain.file, as: terrain.role, sampling: terrain.role === 'cost' ? 'cells' : null },
      [key]: amount, points: question === 'points', margin: value('edge'), crs: value('crs'),
    },
    files: mapFiles,
    // A command line has one setback for all holes.
    words: setbacks.size > 1 ? ['problem.json'] : [
      ...land ? [land.file] : [], ...option(key === 'n' ? '-n' : `--${key}`, amount), ...question === 'points' ? ['--points'] : [],
      ...obstacles.flatMap(layer => ['--holes', layer.file]), ...option('--setback', [...setbacks][0]), ...option('--fixed', standing?.file),
      ...option(`--${terrain?.role}`, terrain?.file), ...option('--sampling', terrain?.role === 'cost' && 'cells'),
      ...option('--margin', value('edge')), ...option('--crs', value('crs')),
    ],
    output: 'sites.gpkg',
    fields: {
      ...Object.fromEntries(obstacles.map((layer, k) => [`holes: item ${k + 1}`, layer.choice])),
      container: land?.choice, fixed: standing?.choice, speed: terrain?.choice,
      n: 'amount', radius: 'amount', spacing: 'amount', margin: 'edge', crs: 'crs', problem: 'files',
    },
  };
}

export async function listExamples() {
  if (field('example').options.length > 2) return;
  const names = await get('/api/examples');
  field('example').append(...names.filter(name => name !== 'square').map(name => element('option', { value: name }, `example: ${name}`)));
}

async function benchmark() {
  const [own] = field('problem').files;
  const example = value('example');
  const file = own ?? (example && example !== '()' ? new File([await (await request(`/api/examples/${encodeURIComponent(example)}`)).blob()], `${example}.json`) : null);
  const counts = value('n');
  const isSweep = /[.,]/.test(counts ?? '');
  const method = value('method');
  return {
    problem: file?.name ?? { container: example ? { circle: [0, 0, 1] } : { rectangle: [0, 0, 1, 1] } },
    files: file ? [file] : [],
    request: { [isSweep ? 'counts' : 'n']: counts, seed: value('seed'), method: method === 'paper' ? method : 'refined', independent: method === 'independent' },
    command: isSweep ? 'sweep' : 'solve',
    words: [
      ...file ? [own ? file.name : `examples/${file.name}`] : example ? ['--disc', '2'] : ['--rectangle', '1x1'], ...option('-n', counts),
      ...option('--seed', value('seed')), ...{ paper: ['--method', 'paper'], independent: ['--independent'] }[method] ?? [],
    ],
    output: isSweep ? 'density.svg' : 'best.json',
    fields: { problem: 'problem', n: 'n', counts: 'n', seed: 'seed' },
  };
}

export const journeys = { sheet, map, benchmark };
