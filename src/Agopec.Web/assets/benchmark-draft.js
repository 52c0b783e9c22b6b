// The part of the form for a benchmark study: the largest radius for one count, or for a sweep of counts.

import { get, Refusal, request } from './api.js';
import { element, find } from './dom.js';
import { chosenFile, field, form, option, value } from './form.js';

/** The regions that need no file, by their values in the list of examples. */
const builtIn = new Map([
  ['', { problem: { container: { rectangle: [0, 0, 1, 1] } }, files: [], arguments: ['--rectangle', '1x1'] }],
  ['()', { problem: { container: { circle: [0, 0, 1] } }, files: [], arguments: ['--disc', '2'] }],
]);

/** @type {Record<string, string[]>} */
const methodFlags = { refined: [], independent: ['--independent'], paper: ['--method', 'paper'] };

export async function listExamples() {
  const list = find(form, '[name=example]', HTMLSelectElement);
  if (list.options.length > builtIn.size) return;

  /** @type {string[]} */
  const names = await get('/api/examples');
  const others = names.filter(name => name !== 'square');
  list.append(...others.map(name => element('option', { value: name }, `example: ${name}`)));
}

/** Whether the chosen region is an example file, which brings its own count. */
export function exampleHasCount() {
  return !builtIn.has(field('example').value);
}

/** @returns {Promise<StudyDraft>} */
export async function benchmarkDraft() {
  const region = await chosenRegion();
  const counts = value('n');
  if (counts && /^\d{1,3}([.,]\d{3})+$/.test(counts)) {
    const spellings = `${counts.replace(/\D/g, '')} for one count, or ${counts.replace(/\D/g, ', ')} for a sweep`;
    throw new Refusal(`That can be read in two ways. Write ${spellings}.`, { input: field('n') });
  }

  const isSweep = /\.\.|,/.test(counts ?? '');
  const method = field('method').value;
  return {
    problem: region.problem,
    files: region.files,
    request: {
      [isSweep ? 'counts' : 'n']: counts,
      seed: value('seed'),
      method: method === 'paper' ? method : 'refined',
      independent: method === 'independent',
    },
    command: isSweep ? 'sweep' : 'solve',
    arguments: [
      ...region.arguments,
      ...option('-n', counts),
      ...option('--seed', value('seed')),
      ...methodFlags[method],
    ],
    output: isSweep ? 'density.svg' : 'best.json',
    fields: { problem: 'problem', n: 'n', counts: 'n', seed: 'seed' },
  };
}

/** The user's own file, or else what is chosen in the list of examples. */
async function chosenRegion() {
  const own = chosenFile('problem');
  if (own) return { problem: own.name, files: [own], arguments: [own.name] };

  const example = field('example').value;
  const plain = builtIn.get(example);
  if (plain) return plain;

  const response = await request(`/api/examples/${encodeURIComponent(example)}`);
  const file = new File([await response.blob()], `${example}.json`);
  return { problem: file.name, files: [file], arguments: [`examples/${file.name}`] };
}
