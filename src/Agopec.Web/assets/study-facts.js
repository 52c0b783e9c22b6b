// A study's status in words.

import { duration } from './dom.js';

// Once this many runs have reached the best, more are unlikely to beat it.
const convincingHits = 5;

/** @param {StudyStatus} status */
export function runsInWords({ runsFinished, runsActive, runsFailed, runLimit, state, radius }) {
  // A run that a limit cuts short hands in its best, and is not counted until it is resumed and ends.
  const wereCutShort = !runsFinished && state !== 'running' && radius !== null;
  if (wereCutShort) return 'the first were cut short; resume finishes them';

  const parts = [runLimit ? `${runsFinished} of ${runLimit} finished` : `${runsFinished} finished`];
  if (runsActive) parts.push(`${runsActive} under way`);
  if (runsFailed) parts.push(`${runsFailed} failed`);
  return parts.join(', ');
}

/** @param {StudyStatus} status */
export function timeInWords({ seconds, timeLimit }) {
  return timeLimit ? `${duration(seconds)} of ${duration(timeLimit)}` : duration(seconds);
}

/** @param {StudyStatus} status */
export function lastGainInWords({ improvedAt, improvedBy, improvedByRun }) {
  if (improvedAt === null) return 'none yet';
  const size = improvedBy === null ? 'the first answer' : `${improvedBy.toExponential(1)} relative`;
  const run = improvedByRun === null ? '' : `, by run ${improvedByRun}`;
  return `${size} at ${duration(improvedAt)}${run}`;
}

/** @param {StudyStatus} status */
export function advice({ bestHits, runsFinished }) {
  if (!runsFinished) return '';
  const found = `${bestHits} of ${runsFinished} runs reached the best from a start of their own.`;
  if (bestHits >= convincingHits) return `${found} More runs are unlikely to beat it.`;
  return `${found} ${bestHits > 1 ? 'More runs may still beat it.' : 'More runs are likely to help.'}`;
}
