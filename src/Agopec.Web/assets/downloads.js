// The links that download a study's answer.

import { studyPath } from './api.js';
import { byId, element, find } from './dom.js';

/** @type {Record<string, string>} What each format is for. */
const uses = {
  dxf: 'For cutting (DXF)',
  gpkg: 'For a GIS (GeoPackage)',
  json: 'Whole result (JSON)',
  csv: 'Table (CSV)',
  png: 'Picture (PNG)',
  pdf: 'For printing (PDF)',
  tif: 'Travel times (GeoTIFF)',
  svg: 'Drawing (SVG)',
  kml: 'For Google Earth (KML)',
  gpx: 'For a GPS (GPX)',
  geojson: 'For a web map (GeoJSON)',
  shp: 'For an older GIS (Shapefile)',
  pck: 'To submit to Packomania',
  txt: 'List of centres',
};

/** @type {Record<StudyAnswer['use'], string[]>} The formats that come first. */
const firsts = { sheet: ['dxf', 'svg', 'csv'], map: ['gpkg', 'kml', 'csv'], research: ['json', 'pck', 'txt'] };

const title = find(document, '#picture-title', HTMLInputElement);
const author = find(document, '#author', HTMLInputElement);

/** @type {(() => void) | undefined} Brings the links up to date with those two fields. */
let relink;

/**
 * @param {string} name The study.
 * @param {StudyAnswer} answer
 * @param {string} overlays The query that adds to a picture.
 */
export function showDownloads(name, { formats, use }, overlays) {
  // The links are kept while the formats are, so that the one with the keyboard's focus keeps it.
  const downloads = byId('downloads');
  if (downloads.children.length !== formats.length) {
    const ordered = [...new Set([...firsts[use], ...Object.keys(uses), ...formats])].filter(each =>
      formats.includes(each),
    );
    const links = ordered.map(format => element('a', { download: '', 'data-format': format }, uses[format] ?? format));
    downloads.replaceChildren(...links);
  }
  byId('author-field').hidden = !formats.includes('pck');
  relink = () => {
    const words = new URLSearchParams({ title: title.value, ...(author.value ? { author: author.value } : {}) });
    for (const link of downloads.querySelectorAll('a')) {
      link.href = `${studyPath(name)}/result?format=${link.dataset.format}&${overlays}&${words}`;
    }
  };
  relink();
}

for (const input of [title, author]) input.addEventListener('input', () => relink?.());
