// The two charts of a study: its best against time, and where its runs ended.

import { duration, svgElement } from './dom.js';

const width = 350;
const height = 138;

// The edges of the plotting area, and the baseline of the labels under it.
const left = 72;
const right = 344;
const top = 8;
const bottom = 118;
const labelLine = height - 4;

// How far above the bottom the lowest value of the scale lies.
const footHeight = 6;

// The scale of the history leaves out values more than this share below the best, which would flatten the rest.
const shownShare = 0.05;

// A run within this share of the best has reached it.
const sameShare = 1e-9;

const fewestBars = 6;
const mostBars = 28;
const fewestDigits = 4;
const mostDigits = 7;

/**
 * @param {number} x
 * @param {number} y
 * @param {'start' | 'middle' | 'end'} anchor
 * @param {string} content
 */
function text(x, y, anchor, content) {
  return svgElement('text', { x, y, 'text-anchor': anchor }, content);
}

/**
 * @param {number} y
 * @param {string} content
 */
function axisLabel(y, content) {
  return text(left - 6, y + 4, 'end', content);
}

/** @param {number} y */
function gridLine(y) {
  return svgElement('line', { class: 'grid', x1: left, x2: right, y1: y, y2: y });
}

/**
 * @param {Element} chart
 * @param {Element[]} parts
 */
function fill(chart, parts) {
  chart.setAttribute('viewBox', `0 0 ${width} ${height}`);
  chart.replaceChildren(...(parts.length ? parts : [text(width / 2, height / 2, 'middle', 'nothing yet')]));
}

/**
 * Writes values with enough digits to tell the two ends of a range apart.
 * @param {number} low
 * @param {number} high
 * @param {Figure} figure
 * @returns {(value: number) => string}
 */
function formatter(low, high, figure) {
  if (figure === 'count') return value => `${Math.round(value)}`;
  const needed = high > low ? Math.ceil(Math.log10(Math.abs(high) / (high - low))) + 1 : fewestDigits + 1;
  const digits = Math.min(Math.max(needed, fewestDigits), mostDigits);
  return value => `${Number(value.toPrecision(digits))}`;
}

/**
 * @param {Element} chart
 * @param {Statistics['history']} history
 * @param {StudyStatus} status
 */
export function drawHistory(chart, history, { seconds, figure, seeksLeast }) {
  const last = history.at(-1);
  if (!last) return fill(chart, []);

  const best = last[figure];
  const shown = history
    .map(step => step[figure])
    .filter(value => Math.abs(value - best) <= shownShare * Math.abs(best));
  const low = Math.min(...shown);
  const high = Math.max(...shown);
  const end = Math.max(seconds, last.seconds, 1e-3);
  const format = formatter(low, high, figure);

  /** @param {number} time */
  const x = time => left + ((right - left) * time) / end;

  /** @param {number} value */
  const y = value => {
    if (value < low) return bottom;
    if (value > high) return 0;
    const foot = bottom - footHeight;
    if (high === low) return seeksLeast ? foot : top;
    return foot - ((foot - top) * (value - low)) / (high - low);
  };

  const stairs = history.map(step => `H${x(step.seconds)}V${y(step[figure])}`).join('');
  fill(chart, [
    ...[...new Set([low, high])].flatMap(value => [gridLine(y(value)), axisLabel(y(value), format(value))]),
    svgElement('path', { class: 'curve', d: `M${x(history[0].seconds)} ${seeksLeast ? 0 : bottom}${stairs}H${right}` }),
    text(left, labelLine, 'start', '0'),
    text(right, labelLine, 'end', duration(end)),
  ]);
}

/**
 * A histogram, whose last bar holds only the runs that reached the best.
 * @param {Element} chart
 * @param {number[]} values
 * @param {StudyStatus} status
 */
export function drawSpread(chart, values, { figure, seeksLeast }) {
  if (!values.length) return fill(chart, []);

  const low = Math.min(...values);
  const high = Math.max(...values);
  const [worst, best] = seeksLeast ? [high, low] : [low, high];
  const bars = figure === 'count' ? Math.min(Math.max(high - low + 1, fewestBars), mostBars) : mostBars;
  const bestBar = bars - 1;

  /** @param {number} value */
  const isBest = value => Math.abs(best - value) <= sameShare * Math.abs(best);

  /** @type {number[]} */
  const runs = Array(bars).fill(0);
  for (const value of values) {
    const bar = isBest(value) ? bestBar : Math.floor((bestBar * (value - worst)) / (best - worst));
    runs[bar]++;
  }

  const tallest = Math.max(...runs);
  const pitch = (right - left) / bars;
  const format = formatter(low, high, figure);
  const rectangles = runs.map((count, bar) => {
    const size = ((bottom - top) * count) / tallest;
    const style = bar === bestBar ? 'bar best' : 'bar';
    return svgElement('rect', {
      class: style,
      x: left + bar * pitch + 1,
      width: pitch - 2,
      y: bottom - size,
      height: size,
    });
  });
  fill(chart, [
    gridLine(top),
    gridLine(bottom),
    axisLabel(top, `${tallest} run${tallest > 1 ? 's' : ''}`),
    ...rectangles,
    text(left, labelLine, 'start', isBest(worst) ? '' : format(worst)),
    text(right, labelLine, 'end', format(best)),
  ]);
}
