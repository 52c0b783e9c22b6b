// The form that starts a study. The server reads and checks everything; the form only shows what it says.

import { get, post, request } from './api.js';
import { byId, clearErrors, element, showError } from './dom.js';
import { MapView } from './map.js';

const form = byId('new');
const field = name => form.elements.namedItem(name);
const preview = new MapView(byId('preview'), byId('preview-legend'));
let loading = Promise.resolve(null);

export async function openForm() {
  document.title = 'New study · Agopec';
  if (field('example').options.length) return;
  const names = await get('/api/examples');
  field('example').replaceChildren(...names.map(name => element('option', {}, name)));
  loadExample();
}

function loadExample() {
  field('problem').value = '';
  load(async () => (await request(`/api/examples/${encodeURIComponent(field('example').value)}`)).blob());
}

function load(bytes) {
  clearErrors(form);
  const mine = loading = (async () => {
    let read = null, fault = null;
    try {
      read = await (await request('/api/preview', { method: 'POST', body: await bytes() })).json();
    } catch (error) {
      fault = error;
    }
    if (loading !== mine) return null;
    const notes = [...read?.warnings ?? [], ...read?.problem.crs === 'wgs84' ? ['The coordinates are longitude and latitude; lengths are metres on the ground.'] : []];
    byId('warnings').replaceChildren(...notes.map(note => element('li', {}, note)));
    preview.zoom(0);
    preview.show(read?.drawing);
    if (fault) showError(form, fault, 'problem');
    if (read?.problem.n || read?.problem.radius) {
      field('n').value = read.problem.n ?? '';
      field('radius').value = read.problem.radius ?? '';
    }
    return read?.problem;
  })();
}

field('example').addEventListener('change', loadExample);
field('problem').addEventListener('change', () => {
  const [file] = field('problem').files;
  field('example').selectedIndex = file ? -1 : 0;
  if (file) load(() => file);
  else loadExample();
});
field('n').addEventListener('input', () => { field('radius').value = ''; });
field('radius').addEventListener('input', () => { field('n').value = ''; });

form.addEventListener('submit', async event => {
  event.preventDefault();
  const button = form.querySelector('button');
  const problem = await loading;
  if (!problem) return field('problem').focus();
  clearErrors(form);
  button.disabled = true;
  try {
    const values = ['name', 'n', 'radius', 'runs', 'time', 'seed', 'method'].map(name => [name, field(name).value.trim() || null]);
    const study = await post('/api/studies', { problem: { ...problem, n: null, radius: null }, ...Object.fromEntries(values) });
    field('name').value = '';
    location.hash = `#/studies/${encodeURIComponent(study.name)}`;
  } catch (error) {
    showError(form, error, 'problem');
  } finally {
    button.disabled = false;
  }
});
