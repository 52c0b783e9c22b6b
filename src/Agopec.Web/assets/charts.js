// The two charts of a study: its best against time, and where its runs ended.

import { duration, element } from './dom.js';

const [width, height, left, right, top, bottom] = [350, 138, 72, 344, 8, 118];

const text = (x, y, anchor, content) => element('text', { x, y, 'text-anchor': anchor }, content);
const rule = y => element('line', { class: 'grid', x1: left, x2: right, y1: y, y2: y });

function fill(svg, parts) {
  svg.setAttribute('viewBox', `0 0 ${width} ${height}`);
  svg.replaceChildren(...parts.length ? parts : [text(width / 2, height / 2, 'middle', 'nothing yet')]);
}

// Enough digits to tell the two ends of a range apart.
function formatter(low, high, whole) {
  const digits = Math.min(Math.max(Math.ceil(Math.log10(Math.abs(high) / (high - low || Math.abs(high) / 1e4))) + 1, 4), 7);
  return value => whole ? `${Math.round(value)}` : `${Number(value.toPrecision(digits || 4))}`;
}

export function drawHistory(svg, history, seconds, counting) {
  const points = history.map(step => [step.seconds, counting ? step.count : step.radius]);
  if (!points.length) return fill(svg, []);

  // The first rough packings would flatten all that follows, so the scale leaves them below its foot.
  const high = points.at(-1)[1];
  const low = Math.min(...points.map(([, value]) => value).filter(value => value >= high - 0.05 * Math.abs(high)));
  const end = Math.max(seconds, points.at(-1)[0], 1e-3);
  const x = time => left + (right - left) * time / end;
  const y = value => Math.min(bottom, high > low ? bottom - 6 - (bottom - 6 - top) * (value - low) / (high - low) : value < high ? bottom : top);
  const format = formatter(low, high, counting);
  fill(svg, [
    ...[...new Set([low, high])].flatMap(value => [rule(y(value)), text(left - 6, y(value) + 4, 'end', format(value))]),
    element('path', { class: 'curve', d: `M${x(points[0][0])} ${bottom}${points.map(([time, value]) => `H${x(time)}V${y(value)}`).join('')}H${right}` }),
    text(left, height - 4, 'start', '0'),
    text(right, height - 4, 'end', duration(end)),
  ]);
}

export function drawSpread(svg, values, counting) {
  if (!values.length) return fill(svg, []);
  const low = Math.min(...values), high = Math.max(...values);
  const same = value => high - value <= 1e-9 * Math.abs(high);
  const bins = counting ? Math.min(Math.max(high - low + 1, 6), 28) : 28;

  // The last bar holds only the runs that reached the best.
  const heights = Array(bins).fill(0);
  for (const value of values) heights[same(value) ? bins - 1 : Math.floor((bins - 1) * (value - low) / (high - low))]++;
  const tallest = Math.max(...heights), step = (right - left) / bins, format = formatter(low, high, counting);
  fill(svg, [
    rule(top),
    rule(bottom),
    text(left - 6, top + 4, 'end', `${tallest} run${tallest > 1 ? 's' : ''}`),
    ...heights.map((count, k) => {
      const size = (bottom - top) * count / tallest;
      return element('rect', { class: k === bins - 1 ? 'bar best' : 'bar', x: left + k * step + 1, width: step - 2, y: bottom - size, height: size });
    }),
    text(left, height - 4, 'start', same(low) ? '' : format(low)),
    text(right, height - 4, 'end', format(high)),
  ]);
}
