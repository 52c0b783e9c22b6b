// The form that starts a study. The server reads and checks the problem; the form shows what it says.

import { post, Refusal, upload } from './api.js';
import { benchmarkDraft, exampleHasCount, listExamples } from './benchmark-draft.js';
import {
  byId,
  chooseFiles,
  clearErrors,
  commandLine,
  copyOf,
  element,
  find,
  offerDownload,
  showError,
  whileBusy,
} from './dom.js';
import { inFormWords } from './form-words.js';
import { field, fileInput, form, option, showPartsFor, value } from './form.js';
import { coverDraft, mapDraft, peopleDraft } from './map-draft.js';
import { addFiles } from './map-files.js';
import { MapView } from './map.js';
import { fillForm, lastForm, loadForm, saveForm } from './saved-forms.js';
import { sheetDraft } from './sheet-draft.js';
import { formOfStudy } from './stored-problem.js';

const typingPauseMilliseconds = 250;

const questionKey = /"(n|radius|diameter|spacing|radii|diameters|sizes|share)"\s*:/i;
const tableName = /\.(csv|tsv|txt|xlsx?)$/i;

/** @type {Record<string, () => StudyDraft | Promise<StudyDraft>>} */
const drafts = { sheet: sheetDraft, map: mapDraft, cover: coverDraft, people: peopleDraft, benchmark: benchmarkDraft };

const picture = new MapView('preview', 'preview-legend');

/** @type {Promise<StudyDraft | null>} The newest reading of the form. Only it may change the page. */
let newest = Promise.resolve(null);

/** @type {number | undefined} */
let typingTimer;

/** @type {{ key: string, preview: Preview } | null} */
let lastPreview = null;

/** Whether the form has been filled since the page was loaded. Until then it must not be saved. */
let isFilled = false;

export async function openForm() {
  document.title = 'New study · Agopec';
  await listExamples();
  if (!isFilled) {
    const saved = await loadForm(lastForm);
    if (saved) await fillForm(saved).catch(() => form.reset());
    isFilled = true;
  }
  update();
}

/**
 * Opens the form with a study's question. One that another browser or a command started is built from its problem.
 * @param {StudyStatus} status
 */
export async function editStudy(status) {
  await listExamples();
  const saved = await loadForm(status.name);
  await fillForm(saved?.study?.created === status.created ? saved : await formOfStudy(status));
  field('name').value = '';
  isFilled = true;
  location.hash = '#/new';
}

/** Reads the form and previews it. Gives the draft with its self-contained problem, or null if it is refused. */
function update() {
  clearTimeout(typingTimer);
  showPartsFor('journey');
  if (isFilled) saveForm(lastForm);

  /** @type {Promise<StudyDraft | null>} */
  const mine = whileBusy(byId('preview'), readForm()).then(({ draft, preview, refusal }) => {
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
  showError(form, inFormWords(key ? beside : refusal.message), input);
  return input;
}

/** @param {Preview | null} preview */
function showPreview(preview) {
  const warnings = preview?.warnings ?? [];
  byId('warnings').replaceChildren(...warnings.map(warning => element('li', {}, inFormWords(warning))));
  byId('tables').replaceChildren(...(preview?.tables ?? []).map(account => element('li', {}, account)));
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
  byId('command').textContent = commandLine(words);

  const count = Number(draft.request?.n);
  const asked = count ? { ...problem, n: count, radius: undefined, spacing: undefined } : problem;
  offerDownload('problem-file', JSON.stringify(asked, null, 2), 'application/json');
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

/**
 * Puts a file into its field. A problem file brings its own question, so the form's count gives way.
 * @param {HTMLInputElement} input
 * @param {File} file
 */
async function takeFile(input, file) {
  const copy = await copyOf(file);
  chooseFiles(input, [copy]);
  const asksByItself = /\.json$/i.test(copy.name) && questionKey.test(await copy.text());
  if (input === field('problem') && asksByItself) field('n').value = '';
  update();
}

/** @param {StudyDraft} draft */
async function start(draft) {
  const kind = draft.command === 'sweep' ? 'sweeps' : 'studies';
  const limits = { time: value('time'), runs: value('runs') };

  /** @type {{ name: string, created?: string }} */
  const started = await post(`/api/${kind}?resume=true`, {
    problem: draft.problem,
    name: value('name'),
    ...limits,
    ...draft.request,
  });
  const warnings = [...byId('warnings').children].map(item => item.textContent ?? '');
  await saveForm(started.name, {
    created: started.created ?? '',
    command: byId('command').textContent ?? '',
    warnings,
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

  if (target instanceof HTMLInputElement && target.files?.length) {
    takeFile(target, target.files[0]);
    return;
  }

  if (target === field('diameter')) field('sizes').value = '';
  if (target === field('example')) field('problem').value = '';
  if (target === field('example') && exampleHasCount()) field('n').value = '';

  clearTimeout(typingTimer);
  const isTyping = target instanceof HTMLInputElement && target.type === 'text';
  if (isTyping) typingTimer = setTimeout(update, typingPauseMilliseconds);
  else update();
});

form.addEventListener('dragover', event => event.preventDefault());

form.addEventListener('drop', event => {
  const files = event.dataTransfer?.files;
  if (event.target === field('problem') || event.target === field('sizes') || !files?.length) return;
  event.preventDefault();
  const journey = value('journey');
  if (files.length === 1 && (journey === 'benchmark' || (journey === 'sheet' && tableName.test(files[0].name)))) {
    takeFile(fileInput(journey === 'sheet' ? 'sizes' : 'problem'), files[0]);
    return;
  }

  if (journey !== 'cover' && journey !== 'people')
    find(form, '[name=journey][value=map]', HTMLInputElement).checked = true;
  takeMapFiles(files);
});

async function submit() {
  const draft = await update();
  if (!draft) {
    const invalid = form.querySelector('[aria-invalid]');
    (invalid instanceof HTMLElement ? invalid : field('files')).focus();
    return;
  }

  try {
    await start(draft);
  } catch (caught) {
    refuse(Refusal.of(caught), draft.fields)?.focus();
  }
}

// The button is disabled before anything is awaited, so that a double click starts one study.
form.addEventListener('submit', async event => {
  event.preventDefault();
  const button = find(form, '#start', HTMLButtonElement);
  if (button.disabled) return;
  button.disabled = true;
  try {
    await whileBusy(button, submit());
  } finally {
    button.disabled = false;
  }
});
