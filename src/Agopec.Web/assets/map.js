// Paints a drawing from the server on a canvas, with zoom and pan by wheel, drag, pinch and keyboard.

import { element } from './dom.js';

// A picture that takes longer than this to paint is only moved and scaled while the view changes, and painted once it rests.
const frameMilliseconds = 12;
const restMilliseconds = 150;

export class MapView {
  #canvas;
  #legend;
  #scene = null;
  #view = { zoom: 1, x: 0, y: 0 };
  #pointers = new Map();
  #pending = false;
  #painted = { image: document.createElement('canvas'), scene: null };
  #rest = null;

  constructor(canvas, legend) {
    this.#canvas = canvas;
    this.#legend = legend;
    new ResizeObserver(() => this.#invalidate()).observe(canvas);
    canvas.addEventListener('wheel', event => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0015)), this.#fromCentre(event));
    }, { passive: false });
    canvas.addEventListener('pointerdown', event => {
      canvas.setPointerCapture(event.pointerId);
      this.#pointers.set(event.pointerId, this.#fromCentre(event));
    });
    canvas.addEventListener('pointermove', event => this.#drag(event));
    canvas.addEventListener('lostpointercapture', event => this.#pointers.delete(event.pointerId));
    canvas.addEventListener('keydown', event => this.#key(event));
  }

  show(drawing) {
    this.#scene = drawing && {
      ...drawing,
      clip: new Path2D(drawing.clip),
      layers: drawing.layers.map(layer => ({ ...layer, paths: layer.paths.map(data => new Path2D(data)) })),
    };
    const bands = drawing?.legend ?? [];
    const swatches = bands.map(band => Object.assign(element('i'), { title: `${band.from.toPrecision(3)} to ${band.to.toPrecision(3)}` }));
    swatches.forEach((swatch, k) => { swatch.style.background = bands[k].colour; });
    const key = (drawing?.key ?? []).map(({ fill, stroke, meaning }) => {
      const dot = element('b');
      Object.assign(dot.style, { background: fill, borderColor: stroke });
      return element('span', {}, dot, meaning);
    });
    const speeds = bands.length ? [element('span', { class: 'bands' }, `speed ${bands[0].from.toPrecision(3)}`, ...swatches, bands.at(-1).to.toPrecision(3))] : [];
    this.#legend.replaceChildren(...key, ...speeds);
    this.#canvas.dataset.caption = drawing?.caption ?? '';
    this.#invalidate();
  }

  // Zooms about a point measured from the canvas's centre. A factor of 0 fits the whole region.
  zoom(factor, about = { x: 0, y: 0 }) {
    const view = this.#view;
    const zoom = Math.min(Math.max(view.zoom * factor, 1), 400);
    const ratio = zoom / view.zoom;
    this.#view = zoom === 1 ? { zoom, x: 0, y: 0 } : { zoom, x: about.x + (view.x - about.x) * ratio, y: about.y + (view.y - about.y) * ratio };
    this.#invalidate();
  }

  #pan(x, y) {
    this.#view.x += x;
    this.#view.y += y;
    this.#invalidate();
  }

  #fromCentre(event) {
    const box = this.#canvas.getBoundingClientRect();
    return { x: event.clientX - box.left - box.width / 2, y: event.clientY - box.top - box.height / 2 };
  }

  #drag(event) {
    const before = this.#pointers.get(event.pointerId);
    if (!before) return;
    const now = this.#fromCentre(event);
    const other = [...this.#pointers.values()].find(point => point !== before);
    const apart = point => Math.hypot(point.x - other.x, point.y - other.y) || 1;
    if (other) this.zoom(apart(now) / apart(before), other);
    else this.#pan(now.x - before.x, now.y - before.y);
    this.#pointers.set(event.pointerId, now);
  }

  #key(event) {
    const pan = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
    const zoom = { '+': 1.4, '=': 1.4, '-': 1 / 1.4, 0: 0 }[event.key];
    if ((!pan && zoom === undefined) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (pan) this.#pan(...pan);
    else this.zoom(zoom);
  }

  #invalidate() {
    if (this.#pending) return;
    this.#pending = true;
    requestAnimationFrame(() => {
      this.#pending = false;
      this.#paint();
    });
  }

  #paint(atRest = false) {
    const canvas = this.#canvas, scene = this.#scene, view = this.#view, density = devicePixelRatio;
    canvas.width = canvas.clientWidth * density;
    canvas.height = canvas.clientHeight * density;
    if (!scene || !canvas.width) return;
    const aboveScaleBar = canvas.height - 22 * density;
    const scale = 0.96 * view.zoom * Math.min(canvas.width / scene.width, aboveScaleBar / scene.height);
    const left = (canvas.width - scale * scene.width) / 2 + view.x * density;
    const top = (aboveScaleBar - scale * scene.height) / 2 + view.y * density;
    const painted = this.#painted;
    clearTimeout(this.#rest);
    if (painted.scene === scene && painted.isSlow && !atRest) this.#rest = setTimeout(() => this.#paint(true), restMilliseconds);
    else this.#paintLayers(scale, left, top);
    const context = canvas.getContext('2d');
    const ratio = scale / painted.scale;
    context.drawImage(painted.image, left - ratio * painted.left, top - ratio * painted.top, ratio * painted.image.width, ratio * painted.image.height);
    this.#paintScaleBar(context, scene.unitLength * density / scale);
  }

  // A bar of a round length, up to 120 pixels long.
  #paintScaleBar(context, perPixel) {
    const decade = 10 ** Math.floor(Math.log10(120 * perPixel));
    const length = Number(([5, 2, 1].find(step => step * decade <= 120 * perPixel) * decade).toPrecision(1));
    const label = this.#scene.unit === 'm' && length >= 1000 ? `${length / 1000} km` : `${length} ${this.#scene.unit ?? ''}`;
    const width = length / perPixel;
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, this.#canvas.height);
    context.font = '12px system-ui, sans-serif';
    context.fillStyle = '#ffffffd9';
    context.fillRect(2, -24, width + context.measureText(label).width + 20, 22);
    context.fillStyle = '#1d2b3a';
    context.fillRect(8, -14, width, 3);
    context.fillText(label, width + 14, -8);
  }

  #paintLayers(scale, left, top) {
    const canvas = this.#painted.image, scene = this.#scene, view = this.#view, began = performance.now();
    canvas.width = this.#canvas.width;
    canvas.height = this.#canvas.height;
    const visible = (x, y, r) =>
      left + scale * (x + r) > 0 && left + scale * (x - r) < canvas.width && top + scale * (y + r) > 0 && top + scale * (y - r) < canvas.height;
    const context = canvas.getContext('2d');
    context.setTransform(scale, 0, 0, scale, left, top);
    context.lineJoin = 'round';
    for (const layer of scene.layers) {
      context.save();
      if (layer.clipped) context.clip(scene.clip, 'evenodd');
      context.fillStyle = layer.fill + Math.round(255 * layer.fillOpacity).toString(16).padStart(2, '0');
      context.strokeStyle = layer.stroke;
      context.lineWidth = layer.strokeWidth / Math.sqrt(view.zoom);
      for (const path of layer.paths) {
        if (layer.fill) context.fill(path, 'evenodd');
        if (layer.stroke) context.stroke(path);
      }
      // One circle to a path: browsers have a fast way to draw that, and none for a path of thousands.
      for (const [x, y, r] of layer.circles) {
        if (!visible(x, y, r)) continue;
        context.beginPath();
        context.arc(x, y, r, 0, 2 * Math.PI);
        if (layer.fill) context.fill();
        if (layer.stroke) context.stroke();
      }
      context.restore();
    }
    Object.assign(this.#painted, { scene, scale, left, top, isSlow: performance.now() - began > frameMilliseconds });
  }
}
