// The form that starts a study. The server reads and checks the problem; the form shows what it says.

import { post, upload } from './api.js';
import { byId, clearErrors, element, offerDownload, showError } from './dom.js';
import { addFiles, journeys, listExamples } from './journeys.js';
import { MapView } from './map.js';

const form = byId('new');
const field = name => form.elements.namedItem(name);
const value = name => field(name).value.trim() || null;
const preview = new MapView(byId('preview'), byId('preview-legend'));
const typingPause = 250;
let latest = Promise.resolve(null);
let pause = null;
let last = { key: null, read: null };

export async function openForm() {
  document.title = 'New study · Agopec';
  update();
  await listExamples();
}

const quoted = word => /^[\w.,:=/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

// Finds the field that a refusal belongs to by the keys in its place, in the order that the journey lists them.
function refuse(error, fields = {}) {
  const place = `: ${error.place}:`;
  const all = { ...fields, time: 'time', runs: 'runs', name: 'name' };
  const [key, named] = Object.entries(all).find(([key, named]) => named && place.includes(`: ${key}:`)) ?? [];
  const input = error.input ?? (typeof named === 'string' ? field(named) : named);
  const detail = key ? place.slice(place.indexOf(`: ${key}:`) + key.length + 4) : '';
  if (error.message) showError(form, key ? `${/line|item|\./.test(detail) ? detail : ''} ${error.cause}`.trim() : error.message, input);
  return input;
}

// Reads the form and previews it. The promise gives the question with its self-contained problem, or null if it is refused.
function update() {
  clearTimeout(pause);
  pause = null;
  for (const part of form.querySelectorAll('[data-journey]')) part.hidden = part.dataset.journey !== value('journey');
  const mine = latest = (async () => {
    let question = null, read = null, fault = null;
    try {
      question = await Promise.resolve().then(journeys[value('journey')]);
      read = await previewed(question);
    } catch (error) {
      fault = error;
    }
    if (latest !== mine) return latest;
    clearErrors(form);
    if (fault) refuse(fault, question?.fields);
    show(question, read);
    return read && { ...question, problem: read.problem };
  })();
  return mine;
}

// Files may be large, so they are not sent again for a change that leaves the problem as it is.
async function previewed({ problem, files = [] }) {
  const text = typeof problem === 'string' ? problem : JSON.stringify(problem);
  const key = text + files.map(file => [file.name, file.size, file.lastModified]);
  const read = key === last.key ? last.read : await upload('/api/preview', files, text);
  last = { key, read };
  return read;
}

function show(question, read) {
  byId('warnings').replaceChildren(...(read?.warnings ?? []).map(warning => element('li', {}, warning)));
  byId('preview-coordinates').textContent = read?.coordinates ?? '';
  preview.zoom(0);
  preview.show(read?.drawing);
  byId('same').hidden = !read;
  if (!read) return;
  const limits = ['time', 'runs', 'name'].flatMap(name => value(name) ? [`--${name}`, value(name)] : []);
  byId('command').textContent = ['agopec', question.command ?? 'solve', ...question.words, ...limits, '-o', question.output].map(quoted).join(' ');
  const count = Number(question.request?.n);
  offerDownload(byId('problem-file'), JSON.stringify(count ? { ...read.problem, n: count, radius: undefined, spacing: undefined } : read.problem, null, 2), 'application/json');
}

async function take(files) {
  try {
    await addFiles([...files]);
    update();
  } catch (error) {
    showError(form, error.message, field('files'));
  }
  field('files').value = '';
}

form.addEventListener('input', ({ target }) => {
  if (target.name === 'files') return take(target.files);
  if (target.name === 'example') field('problem').value = '';
  if (target.name === 'example' || target.name === 'problem') field('n').value = value('example')?.length > 2 ? '' : field('n').value;
  clearTimeout(pause);
  if (target.type === 'text') pause = setTimeout(update, typingPause);
  else update();
});
form.addEventListener('dragover', event => event.preventDefault());
form.addEventListener('drop', event => {
  if (event.target.name === 'problem' || !event.dataTransfer.files.length) return;
  event.preventDefault();
  field('journey').value = 'map';
  take(event.dataTransfer.files);
});

form.addEventListener('submit', async event => {
  event.preventDefault();
  const question = await update();
  if (!question) return (form.querySelector('[aria-invalid]') ?? field('files')).focus();
  byId('start').disabled = true;
  try {
    const kind = question.command === 'sweep' ? 'sweeps' : 'studies';
    const started = await post(`/api/${kind}`, { problem: question.problem, name: value('name'), time: value('time'), runs: value('runs'), ...question.request });
    field('name').value = '';
    location.hash = `#/${kind}/${encodeURIComponent(started.name)}`;
  } catch (error) {
    refuse(error, question.fields)?.focus();
  } finally {
    byId('start').disabled = false;
  }
});
