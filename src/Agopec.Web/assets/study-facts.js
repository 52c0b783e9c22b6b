// A study's status in words.

import { commandLine, duration } from './dom.js';

// Once this many runs have reached the best, more are unlikely to beat it.
const convincingHits = 5;

/** @param {StudyStatus} status */
export function runsInWords({ runsFinished, runsActive, runsFailed, runLimit, state, improvedAt }) {
  // A run that a limit cuts short hands in its best, and is not counted until it is resumed and ends.
  const wereCutShort = !runsFinished && state !== 'running' && improvedAt !== null;
  if (wereCutShort) return 'stopped before the first run ended; resume finishes it';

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

/**
 * The histogram counts all runs, and the advice only those with a start of their own, so the sentence says which is which.
 * @param {StudyStatus} status
 */
export function advice({ bestHits, runsFinished, independent }) {
  if (!runsFinished) return '';
  const green = independent ? '' : 'The green bar includes runs that began from earlier answers. ';
  const found = `${green}${bestHits} independent ${bestHits === 1 ? 'start' : 'starts'} reached this answer, in ${runsFinished} runs.`;
  if (bestHits >= convincingHits) return `${found} More runs are unlikely to beat it.`;
  return `${found} ${bestHits > 1 ? 'More runs may still beat it.' : 'More runs are likely to help.'}`;
}

/**
 * What the verifier measured of a study's best or of a run; null if there is nothing yet.
 * @param {Measured} view
 */
export function measured({ radius, size, scale, reached }) {
  return reached ?? size ?? scale ?? radius;
}

/**
 * The command that starts the same study from its problem file.
 * @param {StudyStatus} status
 */
export function commandOf({ timeLimit, runLimit, target, seed, method, independent, width }) {
  const options = Object.entries({ time: timeLimit, runs: runLimit, target, seed, width });
  const flags = options.flatMap(([name, given]) => (given === null ? [] : [`--${name}`, `${given}`]));
  if (method === 'paper') flags.push('--method', 'paper');
  else if (independent) flags.push('--independent');
  return commandLine(['agopec', 'solve', 'problem.json', ...flags, '-o', 'best.json']);
}
