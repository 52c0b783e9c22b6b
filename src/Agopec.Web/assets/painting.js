// Paints a drawing from the server: its layers and its scale bar on a canvas, and its legend as elements.

import { element } from './dom.js';

/**
 * Where a drawing lies on a canvas: its scale, and the place of its corner in device pixels.
 * @typedef {{ scale: number, left: number, top: number }} Placement
 */

// In CSS pixels.
export const scaleBarHeight = 22;
const longestScaleBar = 120;
const markRadius = 7;

// In device pixels.
const smallestLetters = 6;

/**
 * @param {Drawing} drawing
 * @returns {Drawing<Path2D>}
 */
export function withParsedPaths(drawing) {
  const layers = drawing.layers.map(layer => ({ ...layer, paths: layer.paths.map(data => new Path2D(data)) }));
  return { ...drawing, clip: new Path2D(drawing.clip), layers };
}

/** @param {HTMLCanvasElement} canvas */
export function contextOf(canvas) {
  const context = canvas.getContext('2d');
  if (!context) throw new Error('The browser cannot draw on a canvas.');
  return context;
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Drawing<Path2D>} drawing
 * @param {Placement} placement
 * @param {number} zoom Lines grow only with its root.
 */
export function paintLayers(canvas, drawing, { scale, left, top }, zoom) {
  /** @param {Layer<Path2D>['circles'][number]} circle */
  function isVisible([x, y, radius]) {
    const isAcross = left + scale * (x + radius) > 0 && left + scale * (x - radius) < canvas.width;
    return isAcross && top + scale * (y + radius) > 0 && top + scale * (y - radius) < canvas.height;
  }

  const context = contextOf(canvas);
  context.setTransform(scale, 0, 0, scale, left, top);
  context.lineJoin = 'round';
  for (const layer of drawing.layers) {
    context.save();
    if (layer.clipped) context.clip(drawing.clip, 'evenodd');
    const alpha = Math.round(255 * layer.fillOpacity);
    if (layer.fill) context.fillStyle = layer.fill + alpha.toString(16).padStart(2, '0');
    if (layer.stroke) context.strokeStyle = layer.stroke;
    context.lineWidth = layer.strokeWidth / Math.sqrt(zoom);
    for (const path of layer.paths) {
      if (layer.fill) context.fill(path, 'evenodd');
      if (layer.stroke) context.stroke(path);
    }

    // One circle to a path: browsers have a fast way to draw that, and none for a path of thousands.
    for (const [x, y, radius] of layer.circles.filter(isVisible)) {
      context.beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      if (layer.fill) context.fill();
      if (layer.stroke) context.stroke();
    }
    context.restore();
  }

  // Letters are sized in pixels, since browsers have a least size for a font.
  context.resetTransform();
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  for (const { text, x, y, height, colour } of drawing.labels) {
    if (scale * height < smallestLetters || !isVisible([x, y, height * text.length])) continue;
    context.font = `${scale * height}px system-ui, sans-serif`;
    context.fillStyle = colour;
    context.fillText(text, left + scale * x, top + scale * y);
  }
}

/**
 * Paints a ring round a centre.
 * @param {HTMLCanvasElement} canvas
 * @param {Point} place In device pixels.
 */
export function paintMark(canvas, { x, y }) {
  const context = contextOf(canvas);
  context.strokeStyle = '#b3261e';
  context.lineWidth = 2 * devicePixelRatio;
  context.beginPath();
  context.arc(x, y, markRadius * devicePixelRatio, 0, 2 * Math.PI);
  context.stroke();
}

/**
 * Paints a bar whose length is 1, 2 or 5 times a power of ten, in the bottom left corner.
 * @param {HTMLCanvasElement} canvas
 * @param {number} perPixel The length that one CSS pixel stands for.
 * @param {string | null} unit
 */
export function paintScaleBar(canvas, perPixel, unit) {
  const longest = longestScaleBar * perPixel;
  const decade = 10 ** Math.floor(Math.log10(longest));
  const multiple = [5, 2].find(step => step * decade <= longest) ?? 1;
  const length = Number((multiple * decade).toPrecision(1));
  const label = unit === 'm' && length >= 1000 ? `${length / 1000} km` : `${length} ${unit ?? ''}`;
  const width = length / perPixel;

  const context = contextOf(canvas);
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, canvas.height);
  context.font = '12px system-ui, sans-serif';
  context.fillStyle = '#ffffffd9';
  context.fillRect(2, -2 - scaleBarHeight, width + context.measureText(label).width + 20, scaleBarHeight);
  context.fillStyle = '#1d2b3a';
  context.fillRect(8, -14, width, 3);
  context.fillText(label, width + 14, -8);
}

/**
 * What each colour of circle means, and then the bands of speed or of time.
 * @param {Drawing} drawing
 */
export function legendOf({ key, legend: bands, legendTitle }) {
  const meanings = key.map(({ fill, stroke, meaning }) => {
    const dot = element('b');
    dot.style.background = fill;
    dot.style.borderColor = stroke;
    return element('span', {}, dot, meaning);
  });
  if (!bands.length) return meanings;

  const swatches = bands.map(({ from, to, colour }) => {
    const swatch = element('i', { title: to === null ? `over ${brief(from)}` : `${brief(from)} to ${brief(to)}` });
    swatch.style.background = colour;
    return swatch;
  });
  const last = bands[bands.length - 1];
  const end = last.to === null ? `over ${brief(last.from)}` : brief(last.to);
  return [
    ...meanings,
    element('span', { class: 'bands' }, `${legendTitle}: ${brief(bands[0].from)}`, ...swatches, end),
  ];
}

/** @param {number} value */
function brief(value) {
  return `${Number(value.toPrecision(3))}`;
}
