// The chart's time axis: how much it shows, and where its ticks fall.

import { DAY, HOUR, MINUTE, SECOND, dayOf, minuteOf, secondOf } from './format.js';

/** The share of the width that lies before now. */
const PAST = 0.16;
const MOST_TICKS = 10;
/** By default a machine shows at most about this many batches, so that each stays legible. */
const BATCHES_ACROSS = 12;

const times = (unit, ...factors) => factors.map((factor) => factor * unit);
const ROUND = [
  ...times(SECOND, 5, 10, 15, 30),
  ...times(MINUTE, 1, 2, 3, 5, 10, 15, 30),
  ...times(HOUR, 1, 2, 3, 4, 6, 8, 12),
  ...times(DAY, 1, 2, 4, 7, 14, 28),
];
const roundUp = (millis) => ROUND.find((round) => round >= millis) ?? Math.ceil(millis / DAY) * DAY;
const roundDown = (millis) => ROUND.findLast((round) => round <= millis) ?? ROUND[0];

/** How far ahead the chart looks, by the name on its button. Round spans keep the axis from changing at every redraw. */
export const SPANS = {
  Auto: (batches, now) => {
    if (batches.length === 0) return HOUR;
    const lengths = batches.map(({ start, end }) => end - start).sort((a, b) => a - b);
    const typical = lengths[lengths.length >> 1];
    const firstEnd = Math.min(...batches.map(({ end }) => end)) - now;
    const legible = Math.max(roundUp(firstEnd), roundDown(typical * BATCHES_ACROSS));
    return Math.min(legible, roundUp(Math.max(typical, lastEnd(batches, now))));
  },
  '1 h': () => HOUR,
  '8 h': () => 8 * HOUR,
  '24 h': () => DAY,
  All: (batches, now) => roundUp(Math.max(MINUTE, lastEnd(batches, now))),
};

export function timeScale(now, ahead) {
  const width = ahead / (1 - PAST);
  const from = now - width * PAST;
  const to = from + width;
  return {
    from,
    to,
    percent: (millis) => (100 * (Math.min(to, Math.max(from, millis)) - from)) / width,
    ticks: ticks(from, to, roundUp(width / MOST_TICKS)),
  };
}

function lastEnd(batches, now) {
  return batches.reduce((last, { end }) => Math.max(last, end), now) - now;
}

/** Ticks fall on round local times, also across a change of summer time. */
function ticks(from, to, step) {
  const offset = (millis) => new Date(millis).getTimezoneOffset() * MINUTE;
  const result = [];
  for (let local = Math.ceil((from - offset(from)) / step) * step; ; local += step) {
    const at = local + offset(local + offset(from));
    if (at >= to) return result;
    const label = local % DAY === 0 ? dayOf : step < MINUTE ? secondOf : minuteOf;
    result.push({ at, label: label(at) });
  }
}
