// Keeps the form in the browser, files and all: as it was last left, and as it started each of the latest studies.

import { chooseFiles } from './dom.js';
import { chosenFile, fileInput, form } from './form.js';
import { mapFiles, readLayers, restoreFiles } from './map-files.js';

// The version of what is stored. A browser that holds a later one keeps it untouched.
const version = 1;

const mostKept = 20;
const storeName = 'forms';
const fileFields = ['problem', 'sizes'];

/** The key of the form as it was last left. No study has an empty name. */
export const lastForm = '';

/** @type {Promise<IDBDatabase> | undefined} */
let database;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function outcome(request) {
  return new Promise((resolve, reject) => {
    request.addEventListener('success', () => resolve(request.result));
    request.addEventListener('error', () => reject(request.error));
  });
}

/** @param {IDBTransactionMode} mode */
async function openStore(mode) {
  if (!database) {
    const opening = indexedDB.open('agopec', version);
    opening.addEventListener('upgradeneeded', () => {
      opening.result.createObjectStore(storeName).createIndex('saved', 'saved');
    });
    database = outcome(opening);
  }
  return (await database).transaction(storeName, mode).objectStore(storeName);
}

/**
 * The page works without its saved forms, so a browser that refuses to keep them is no fault.
 * @param {string} key
 * @param {SavedForm['study']} study
 */
export async function saveForm(key, study = null) {
  const texts = [...new FormData(form)].filter(entry => typeof entry[1] === 'string');

  /** @type {SavedForm} */
  const saved = {
    saved: Date.now(),
    values: Object.fromEntries(texts.map(([name, text]) => [name, String(text)])),
    files: Object.fromEntries(fileFields.map(name => [name, chosenFile(name)])),
    mapFiles,
    layers: readLayers().map(({ file, role, setback, columns }) => ({ file, role, setback, columns })),
    study,
  };
  try {
    const store = await openStore('readwrite');
    store.put(saved, key);
    const oldestFirst = await outcome(store.index('saved').getAllKeys());
    for (const old of oldestFirst.slice(0, -mostKept)) store.delete(old);
  } catch (caught) {
    console.warn('The form was not saved.', caught);
  }
}

/**
 * @param {string} key
 * @returns {Promise<SavedForm | undefined>}
 */
export function loadForm(key) {
  return openStore('readonly')
    .then(store => outcome(store.get(key)))
    .catch(() => undefined);
}

/** @param {Omit<SavedForm, 'saved' | 'study'>} saved */
export async function fillForm({ values, files, mapFiles: dropped, layers }) {
  form.reset();
  for (const [name, text] of Object.entries(values)) {
    const input = form.elements.namedItem(name);
    if (input && 'value' in input) input.value = text;
  }
  for (const name of fileFields) {
    const file = files[name];
    chooseFiles(fileInput(name), file ? [file] : []);
  }
  await restoreFiles(dropped, layers);
}
