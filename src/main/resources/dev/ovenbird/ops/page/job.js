// A job's card: when it comes out of its machine, when it is delivered, and how that compares with its due date.

import { Refusal } from './api.js';
import { el } from './dom.js';
import { count, duration, number, relative, time } from './format.js';
import { address } from './place.js';

/** The answer for a job, or the service's reason for having none. */
export function jobCard(here, job) {
  return el('section', { class: 'card panel' },
    el('div', { class: 'spread' },
      el('h2', {}, 'Job ', el('bdi', {}, here.job)),
      el('a', { class: 'close', href: address({ ...here, job: null }), 'aria-label': 'Close' }, '×')),
    job instanceof Refusal
      ? el('p', {}, job.message)
      : [el('p', { class: 'answer' }, answer(job)), delivery(job), facts(job)]);
}

function answer(job) {
  const { now, machineId, start, finish } = job;
  const at = (millis) => el('strong', {}, `${time(millis, now)} (${relative(millis, now)})`);
  const machine = el('bdi', {}, machineId);
  switch (job.state) {
    case 'WAITING':
      if (job.blockage) return [el('strong', { class: 'warn' }, 'Blocked. '), job.blockage.explanation];
      if (finish === null) return 'Waiting, and not in the plan yet: it has just come, or its turn is too far ahead.';
      return ['Planned to go into ', machine, ` at ${time(start, now)}, and to come out at `, at(finish), '.'];
    case 'ASSIGNED':
      return ['Firm: it goes into ', machine, ` at ${time(start, now)}, and comes out at `, at(finish), '.'];
    case 'RUNNING':
      return ['Running in ', machine, finish < now ? '. It should have come out at ' : '. It comes out at ', at(finish), '.'];
    case 'DONE':
      return ['Done. It came out ', machineId !== null && ['of ', machine], ' at ', at(finish ?? job.since), '.'];
    case 'CANCELLED':
      return ['Cancelled at ', at(job.since), '.'];
    default:
      return ['Given up at ', at(job.since), ` after ${count(job.failures, 'failure')}.`];
  }
}

/** The steps from the end of the batch to the lateness, so that the reader can do the sum. */
function delivery(job) {
  const { order, delivered, lateness, now } = job;
  if (delivered === null || (order.delivery === 0 && lateness === null)) return null;
  const premise = premiseOf(job) ?? (order.delivery > 0 && 'So it is');
  return el('p', { class: 'delivery' },
    order.delivery > 0 && `After the machine it needs ${duration(order.delivery)} for delivery, such as cooling or transport. `,
    premise && [`${premise} delivered at `, el('strong', {}, time(delivered, now)), '. '],
    lateness !== null && [`It is due at ${time(order.due, now)}: `, verdict(job)]);
}

function premiseOf({ state, finish, now }) {
  if (finish === null) return 'Even on a free machine, it would be';
  return (state === 'ASSIGNED' || state === 'RUNNING') && finish < now ? 'If it comes out now, it is' : null;
}

function verdict({ lateness, finish }) {
  if (lateness > 0) return el('span', { class: 'badge bad' }, `${finish === null ? 'at least ' : ''}${duration(lateness)} late`);
  return el('span', { class: 'badge good' }, lateness === 0 ? 'just on time' : `${duration(lateness)} to spare`);
}

function facts({ order, batchId, revision, failures, now }) {
  if (order === null) return null;
  const known = [
    ['Family', order.family],
    ['Size', (order.family || order.size !== 1) && number(order.size)],
    ['Released', order.release !== null && time(order.release, now)],
    ['Takes', duration(order.processing)],
    ['May stay at most', order.maxProcessing && duration(order.maxProcessing)],
    ['Delivery', order.delivery > 0 && duration(order.delivery)],
    ['Due', order.due !== null && time(order.due, now)],
    ['Late cost', order.lateCost !== 1 && number(order.lateCost)],
    ['Level', order.level],
    ['Only on', order.machines.join(', ')],
    ['Batch', batchId],
    ['Revision', revision],
    ['Failures', failures],
    ...Object.entries(order.attributes),
  ].filter(([, value]) => value);
  return el('dl', { class: 'facts' },
    known.map(([name, value]) => el('div', {}, el('dt', {}, name), el('dd', {}, value))));
}
