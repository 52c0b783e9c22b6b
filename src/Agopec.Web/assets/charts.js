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

// How far above the best's line the history's logarithmic scale ends.
const footHeight = 16;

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
 * Plots how far each earlier best was from the present one, on a logarithmic scale, so that late and small gains show as
 * plainly as the first. The present best lies on the bottom line.
 * @param {Element} chart
 * @param {Statistics['history']} history
 * @param {StudyStatus} status
 */
export function drawHistory(chart, history, { seconds, figure }) {
  const last = history.at(-1);
  if (!last) return fill(chart, []);

  const isCount = figure === 'count';
  const unit = isCount ? 1 : Math.abs(last.best);
  const shortfalls = history.map(step => Math.abs(last.best - step.best) / unit);
  const decades = shortfalls.filter(shortfall => shortfall > sameShare).map(Math.log10);
  const lowest = Math.floor(Math.min(...decades, 0));
  const highest = Math.max(Math.ceil(Math.max(...decades, lowest)), lowest + 1);
  const end = Math.max(seconds, last.seconds, 1e-3);

  /** @param {number} time */
  const x = time => left + ((right - left) * time) / end;

  /** @param {number} decade */
  const yOfDecade = decade => top + ((bottom - footHeight - top) * (highest - decade)) / (highest - lowest);

  /** @param {number} shortfall */
  const y = shortfall => (shortfall > sameShare ? yOfDecade(Math.log10(shortfall)) : bottom);

  /** @param {number} decade */
  const label = decade => (isCount ? `${10 ** decade}` : `${Number((100 * 10 ** decade).toPrecision(1))}%`);

  const marks = decades.length ? [lowest, highest] : [];
  const stairs = history.map((step, k) => `H${x(step.seconds)}V${y(shortfalls[k])}`).join('');
  fill(chart, [
    ...marks.flatMap(decade => [gridLine(yOfDecade(decade)), axisLabel(yOfDecade(decade), label(decade))]),
    gridLine(bottom),
    axisLabel(bottom, 'the best'),
    svgElement('path', { class: 'curve', d: `M${x(history[0].seconds)} ${y(shortfalls[0])}${stairs}H${right}` }),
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
