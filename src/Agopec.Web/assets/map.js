// Shows a drawing on a canvas, with zoom and pan by wheel, drag, pinch and keyboard.

import { byId, find } from './dom.js';
import {
  contextOf,
  legendOf,
  paintLayers,
  paintMark,
  paintScaleBar,
  scaleBarHeight,
  withParsedPaths,
} from './painting.js';

// A picture that takes longer than a frame to paint is only moved and scaled while the view changes.
// It is painted anew once the view has rested.
const frameMilliseconds = 12;
const restMilliseconds = 150;

const largestZoom = 400;

// The share of the canvas that the whole region fills.
const fitShare = 0.96;

// The logarithm of the zoom for one unit of the wheel, which counts in pixels or in lines.
const zoomPerWheelPixel = 0.0015;
const zoomPerWheelLine = 0.05;

const zoomPerKey = 1.4;
const pixelsPerKey = 60;

// The pointer picks the nearest centre within this many CSS pixels.
const pickingReach = 40;

const coordinateDigits = 10;

export class MapView {
  #canvas;
  #legend;
  #readout;

  /** The number of the place that is picked, among the centres and then the marks; -1 if none is. */
  #picked = -1;
  #view = { zoom: 1, x: 0, y: 0 };
  #awaitsFrame = false;

  /** @type {Drawing<Path2D> | null} */
  #drawing = null;

  /** @type {Map<number, Point>} Where each pointer that is down was last seen. */
  #pointers = new Map();

  /** The layers as they were last painted. */
  #image = document.createElement('canvas');

  /** @type {{ drawing: Drawing<Path2D>, placement: import('./painting.js').Placement, wasSlow: boolean } | null} */
  #painted = null;

  /** @type {number | undefined} */
  #restTimer;

  /** @type {Record<string, () => void>} */
  #keys = {
    ArrowLeft: () => this.#pan(pixelsPerKey, 0),
    ArrowRight: () => this.#pan(-pixelsPerKey, 0),
    ArrowUp: () => this.#pan(0, pixelsPerKey),
    ArrowDown: () => this.#pan(0, -pixelsPerKey),
    '+': () => this.zoom(zoomPerKey),
    '=': () => this.zoom(zoomPerKey),
    '-': () => this.zoom(1 / zoomPerKey),
    0: () => this.fit(),
    n: () => this.#step(1),
    p: () => this.#step(-1),
  };

  /**
   * @param {string} canvasId
   * @param {string} legendId
   * @param {string} [readoutId] Where the picked centre is named.
   */
  constructor(canvasId, legendId, readoutId) {
    const canvas = find(document, `#${canvasId}`, HTMLCanvasElement);
    this.#canvas = canvas;
    this.#legend = byId(legendId);
    this.#readout = readoutId ? byId(readoutId) : null;
    new ResizeObserver(() => this.#invalidate()).observe(canvas);
    canvas.addEventListener('wheel', event => this.#onWheel(event), { passive: false });
    canvas.addEventListener('pointerdown', event => {
      canvas.setPointerCapture(event.pointerId);
      this.#pointers.set(event.pointerId, this.#fromCentre(event));
      this.#onHover(event);
    });
    canvas.addEventListener('pointermove', event => this.#onDrag(event));
    canvas.addEventListener('lostpointercapture', event => this.#pointers.delete(event.pointerId));
    canvas.addEventListener('keydown', event => this.#onKey(event));
  }

  /** @param {Drawing | null} drawing */
  show(drawing) {
    this.#drawing = drawing && withParsedPaths(drawing);
    this.#legend.replaceChildren(...(drawing ? legendOf(drawing) : []));
    this.#canvas.dataset.caption = drawing?.caption ?? '';
    this.#pick(this.#picked);
  }

  /** Shows the whole region. */
  fit() {
    this.#view = { zoom: 1, x: 0, y: 0 };
    this.#invalidate();
  }

  /**
   * @param {number} factor
   * @param {Point} about The point that stays in place, measured from the canvas's centre.
   */
  zoom(factor, about = { x: 0, y: 0 }) {
    const view = this.#view;
    const zoom = Math.min(view.zoom * factor, largestZoom);
    if (zoom <= 1) return this.fit();

    const ratio = zoom / view.zoom;
    this.#view = { zoom, x: about.x + (view.x - about.x) * ratio, y: about.y + (view.y - about.y) * ratio };
    this.#invalidate();
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  #pan(x, y) {
    this.#view.x += x;
    this.#view.y += y;
    this.#invalidate();
  }

  /** @param {MouseEvent} event */
  #fromCentre(event) {
    const box = this.#canvas.getBoundingClientRect();
    return { x: event.clientX - box.left - box.width / 2, y: event.clientY - box.top - box.height / 2 };
  }

  /** @param {WheelEvent} event */
  #onWheel(event) {
    event.preventDefault();
    const rate = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? zoomPerWheelPixel : zoomPerWheelLine;
    this.zoom(Math.exp(-event.deltaY * rate), this.#fromCentre(event));
  }

  /**
   * One pointer pans, and two pinch.
   * @param {PointerEvent} event
   */
  #onDrag(event) {
    const before = this.#pointers.get(event.pointerId);
    if (!before) return this.#onHover(event);

    const now = this.#fromCentre(event);
    const other = [...this.#pointers.values()].find(point => point !== before);
    if (other) this.zoom(pixelsApart(now, other) / pixelsApart(before, other), other);
    else this.#pan(now.x - before.x, now.y - before.y);
    this.#pointers.set(event.pointerId, now);
  }

  /** @param {PointerEvent} event */
  #onHover({ offsetX, offsetY }) {
    let nearest = { index: -1, pixels: pickingReach * devicePixelRatio };
    const pointer = { x: offsetX * devicePixelRatio, y: offsetY * devicePixelRatio };
    for (const [index, place] of this.#placesOfCentres().entries()) {
      const pixels = pixelsApart(place, pointer);
      if (pixels < nearest.pixels) nearest = { index, pixels };
    }
    if (nearest.index !== this.#picked) this.#pick(nearest.index);
  }

  /** @param {number} by */
  #step(by) {
    const count = this.#drawing?.centres.length ?? 0;
    const from = this.#picked < 0 && by < 0 ? 0 : this.#picked;
    if (count) this.#pick((from + by + count) % count);
  }

  /** @param {number} index */
  #pick(index) {
    const centre = this.#places()[index];
    this.#picked = centre ? index : -1;
    this.#invalidate();
    if (!this.#readout) return;

    const [x, y] = centre?.slice(2).map(coordinate => Number(coordinate.toPrecision(coordinateDigits))) ?? [];
    const name = this.#drawing?.names[index];
    const mark = this.#drawing?.marks[index - this.#drawing.centres.length];
    const hint = this.#drawing?.centres.length ? 'Point at a site or tap it, or press N, for its coordinates' : '';
    this.#readout.textContent = centre
      ? `${mark?.meaning ?? `centre ${index}${name ? `, ${name},` : ''}`} at (${x}, ${y})`
      : hint;
  }

  /** Each centre and then each mark: its place in the picture, and its coordinates. */
  #places() {
    return this.#drawing ? [...this.#drawing.centres, ...this.#drawing.marks.map(mark => mark.place)] : [];
  }

  /** In device pixels. */
  #placesOfCentres() {
    if (!this.#drawing) return [];
    const { scale, left, top } = this.#placementOf(this.#drawing);
    return this.#places().map(([x, y]) => ({ x: left + scale * x, y: top + scale * y }));
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const action = this.#keys[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  #invalidate() {
    if (this.#awaitsFrame) return;
    this.#awaitsFrame = true;
    requestAnimationFrame(() => {
      this.#awaitsFrame = false;
      this.#paint({ atRest: false });
    });
  }

  /** @param {{ atRest: boolean }} when */
  #paint({ atRest }) {
    const canvas = this.#canvas;
    const drawing = this.#drawing;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    if (!drawing || !canvas.width) return;

    const placement = this.#placementOf(drawing);
    clearTimeout(this.#restTimer);
    if (this.#painted?.drawing === drawing && this.#painted.wasSlow && !atRest) {
      this.#restTimer = setTimeout(() => this.#paint({ atRest: true }), restMilliseconds);
    } else {
      const began = performance.now();
      this.#image.width = canvas.width;
      this.#image.height = canvas.height;
      paintLayers(this.#image, drawing, placement, this.#view.zoom);
      this.#painted = { drawing, placement, wasSlow: performance.now() - began > frameMilliseconds };
    }

    const then = this.#painted.placement;
    const ratio = placement.scale / then.scale;
    const left = placement.left - ratio * then.left;
    const top = placement.top - ratio * then.top;
    contextOf(canvas).drawImage(this.#image, left, top, ratio * this.#image.width, ratio * this.#image.height);
    if (this.#picked >= 0) paintMark(canvas, this.#placesOfCentres()[this.#picked]);
    paintScaleBar(canvas, (drawing.unitLength * devicePixelRatio) / placement.scale, drawing.unit);
  }

  /** @param {Drawing<Path2D>} drawing */
  #placementOf(drawing) {
    const width = this.#canvas.width;
    const height = this.#canvas.height - scaleBarHeight * devicePixelRatio;
    const scale = fitShare * this.#view.zoom * Math.min(width / drawing.width, height / drawing.height);
    return {
      scale,
      left: (width - scale * drawing.width) / 2 + this.#view.x * devicePixelRatio,
      top: (height - scale * drawing.height) / 2 + this.#view.y * devicePixelRatio,
    };
  }
}

/**
 * The distance between two pointers; 1 if they coincide, so that it can divide.
 * @param {Point} one
 * @param {Point} other
 */
function pixelsApart(one, other) {
  return Math.hypot(one.x - other.x, one.y - other.y) || 1;
}
