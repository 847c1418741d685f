// "When will this job be done?"

import * as api from './api.js';
import { el } from './dom.js';
import { count, duration, relative, time } from './format.js';
import { address } from './place.js';

const LINES_AT_ONCE = 6;

/** The first of the lines that knows the job, or undefined. */
export async function lineOf(jobId, lineIds) {
  for (let i = 0; i < lineIds.length; i += LINES_AT_ONCE) {
    const answers = await Promise.all(lineIds.slice(i, i + LINES_AT_ONCE).map((lineId) => api.job(lineId, jobId)));
    const job = answers.find((answer) => !(answer instanceof api.Refusal));
    if (job) return job.lineId;
  }
  return undefined;
}

/** The answer for a job, or the service's reason for having none. */
export function jobCard(lineId, jobId, job) {
  return el('section', { class: 'card panel' },
    el('div', { class: 'spread' },
      el('h2', {}, 'Job ', el('bdi', {}, jobId)),
      el('a', { class: 'close', href: address(lineId), 'aria-label': 'Close' }, '×')),
    job instanceof api.Refusal
      ? el('p', {}, job.message)
      : [el('p', { class: 'answer' }, answer(job), ' ', lateness(job)), facts(job)]);
}

function answer(job) {
  const { now, machineId, start, finish } = job;
  const at = (millis) => el('strong', {}, `${time(millis, now)} (${relative(millis, now)})`);
  const machine = el('bdi', {}, machineId);
  switch (job.state) {
    case 'WAITING':
      if (job.blocked) return `Blocked: it needs a machine of level ${job.order.level}, and none is available.`;
      if (finish === null) return 'Waiting, and not in the plan yet: it has just come, or its turn is too far ahead.';
      return ['Planned to be done at ', at(finish), ', on ', machine, ` from ${time(start, now)}.`];
    case 'ASSIGNED':
      return ['Will be done at ', at(finish), ': firm on ', machine, ` from ${time(start, now)}.`];
    case 'RUNNING':
      return ['Running on ', machine, finish < now ? ', and should have been done at ' : ', to be done at ', at(finish), '.'];
    case 'DONE':
      return ['Done at ', at(finish ?? job.since), machineId !== null && [', on ', machine], '.'];
    case 'CANCELLED':
      return ['Cancelled at ', at(job.since), '.'];
    default:
      return ['Given up at ', at(job.since), ` after ${count(job.failures, 'failure')}.`];
  }
}

function lateness({ lateness: late, finish }) {
  if (late === null) return null;
  return late > 0
    ? el('span', { class: 'badge bad' }, `${finish === null ? 'At least ' : ''}${duration(late)} late`)
    : el('span', { class: 'badge good' }, `${duration(late)} to spare`);
}

function facts({ order, batchId, revision, failures, now }) {
  if (order === null) return null;
  const known = [
    ['Released', order.release !== null && time(order.release, now)],
    ['Takes', duration(order.processing)],
    ['Delivery', order.delivery > 0 && duration(order.delivery)],
    ['Due', order.due !== null && time(order.due, now)],
    ['Level', order.level],
    ['Batch', batchId],
    ['Revision', revision],
    ['Failures', failures],
    ...Object.entries(order.attributes),
  ].filter(([, value]) => value);
  return el('dl', { class: 'facts' },
    known.map(([name, value]) => el('div', {}, el('dt', {}, name), el('dd', {}, value))));
}
