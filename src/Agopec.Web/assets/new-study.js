// The form that starts a study. The server reads and checks the problem; the form shows what it says.

import { post, Refusal, upload } from './api.js';
import { benchmarkDraft, exampleHasCount, listExamples } from './benchmark-draft.js';
import { byId, clearErrors, element, find, offerDownload, showError } from './dom.js';
import { field, form, option, showPartsFor, value } from './form.js';
import { coverDraft, mapDraft } from './map-draft.js';
import { addFiles } from './map-files.js';
import { MapView } from './map.js';
import { sheetDraft } from './sheet-draft.js';

const typingPauseMilliseconds = 250;

/** @type {Record<string, () => StudyDraft | Promise<StudyDraft>>} */
const drafts = { sheet: sheetDraft, map: mapDraft, cover: coverDraft, benchmark: benchmarkDraft };

const picture = new MapView('preview', 'preview-legend');

/** @type {Promise<StudyDraft | null>} The newest reading of the form. Only it may change the page. */
let newest = Promise.resolve(null);

/** @type {number | undefined} */
let typingTimer;

/** @type {{ key: string, preview: Preview } | null} */
let lastPreview = null;

export async function openForm() {
  document.title = 'New study · Agopec';
  update();
  await listExamples();
}

/** Reads the form and previews it. Gives the draft with its self-contained problem, or null if it is refused. */
function update() {
  clearTimeout(typingTimer);
  showPartsFor('journey');

  /** @type {Promise<StudyDraft | null>} */
  const mine = readForm().then(({ draft, preview, refusal }) => {
    if (newest !== mine) return newest;
    clearErrors(form);
    if (refusal) refuse(refusal, draft?.fields);
    showPreview(preview);
    if (!draft || !preview) return null;
    showCommand(draft, preview);
    return { ...draft, problem: preview.problem };
  });
  newest = mine;
  return mine;
}

async function readForm() {
  let draft = null;
  try {
    draft = await drafts[field('journey').value]();
    return { draft, preview: await previewOf(draft), refusal: null };
  } catch (caught) {
    return { draft, preview: null, refusal: Refusal.of(caught) };
  }
}

/**
 * Files may be large, so they are not sent again for a change that leaves the problem as it is.
 * @param {StudyDraft} draft
 */
async function previewOf({ problem, files = [] }) {
  const text = typeof problem === 'string' ? problem : JSON.stringify(problem);
  const key = text + files.map(file => [file.name, file.size, file.lastModified]);

  /** @type {Preview} */
  const preview = key === lastPreview?.key ? lastPreview.preview : await upload('/api/preview', files, text);
  lastPreview = { key, preview };
  return preview;
}

/**
 * Shows a refusal beside the field of the first key that its place names, and gives that field.
 * @param {Refusal} refusal
 * @param {StudyDraft['fields']} draftFields
 */
function refuse(refusal, draftFields = {}) {
  const place = `: ${refusal.place}:`;
  const fields = Object.entries({ ...draftFields, time: 'time', runs: 'runs', name: 'name' });
  const [key, owner] = fields.find(([key, owner]) => owner && place.includes(`: ${key}:`)) ?? [];
  const input = refusal.input ?? (typeof owner === 'string' ? field(owner) : owner);
  if (!refusal.message) return input;

  // The key is plain from where the message stands. What follows it is kept if it names a file, a line or an item.
  const marker = `: ${key}:`;
  const within = place.slice(place.indexOf(marker) + marker.length);
  const beside = /line|item|\./.test(within) ? `${within} ${refusal.reason}`.trim() : refusal.reason;
  showError(form, key ? beside : refusal.message, input);
  return input;
}

/** @param {Preview | null} preview */
function showPreview(preview) {
  const warnings = preview?.warnings ?? [];
  byId('warnings').replaceChildren(...warnings.map(warning => element('li', {}, warning)));
  byId('preview-coordinates').textContent = preview?.coordinates ?? '';
  picture.fit();
  picture.show(preview?.drawing ?? null);
  byId('same').hidden = !preview;
}

/**
 * Shows the same study as a command line, and offers it as a problem file.
 * @param {StudyDraft} draft
 * @param {Preview} preview
 */
function showCommand(draft, { problem }) {
  const limits = ['time', 'runs', 'name'].flatMap(name => option(`--${name}`, value(name)));
  const words = ['agopec', draft.command, ...draft.arguments, ...limits, '-o', draft.output];
  byId('command').textContent = words.map(quotedForShell).join(' ');

  const count = Number(draft.request?.n);
  const asked = count ? { ...problem, n: count, radius: undefined, spacing: undefined } : problem;
  offerDownload('problem-file', JSON.stringify(asked, null, 2), 'application/json');
}

/** @param {string} word */
function quotedForShell(word) {
  return /^[\w.,:=/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** @param {FileList | null} files */
async function takeMapFiles(files) {
  try {
    await addFiles([...(files ?? [])]);
    update();
  } catch (caught) {
    showError(form, Refusal.of(caught).message, field('files'));
  }
  field('files').value = '';
}

/** @param {StudyDraft} draft */
async function start(draft) {
  const kind = draft.command === 'sweep' ? 'sweeps' : 'studies';
  const limits = { time: value('time'), runs: value('runs') };

  /** @type {{ name: string }} */
  const started = await post(`/api/${kind}`, {
    problem: draft.problem,
    name: value('name'),
    ...limits,
    ...draft.request,
  });
  field('name').value = '';
  location.hash = `#/${kind}/${encodeURIComponent(started.name)}`;
}

form.addEventListener('input', ({ target }) => {
  const filesInput = find(form, '[name=files]', HTMLInputElement);
  if (target === filesInput) {
    takeMapFiles(filesInput.files);
    return;
  }

  if (target === field('example')) field('problem').value = '';
  const regionChanged = target === field('example') || target === field('problem');
  if (regionChanged && exampleHasCount()) field('n').value = '';

  clearTimeout(typingTimer);
  const isTyping = target instanceof HTMLInputElement && target.type === 'text';
  if (isTyping) typingTimer = setTimeout(update, typingPauseMilliseconds);
  else update();
});

form.addEventListener('dragover', event => event.preventDefault());

form.addEventListener('drop', event => {
  const files = event.dataTransfer?.files;
  if (event.target === field('problem') || !files?.length) return;
  event.preventDefault();
  if (value('journey') !== 'cover') find(form, '[name=journey][value=map]', HTMLInputElement).checked = true;
  takeMapFiles(files);
});

form.addEventListener('submit', async event => {
  event.preventDefault();
  const draft = await update();
  if (!draft) {
    const invalid = form.querySelector('[aria-invalid]');
    (invalid instanceof HTMLElement ? invalid : field('files')).focus();
    return;
  }

  const button = find(form, '#start', HTMLButtonElement);
  button.disabled = true;
  try {
    await start(draft);
  } catch (caught) {
    refuse(Refusal.of(caught), draft.fields)?.focus();
  } finally {
    button.disabled = false;
  }
});
