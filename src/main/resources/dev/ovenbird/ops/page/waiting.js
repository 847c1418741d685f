// The waiting jobs, a page at a time, each with its place in the plan or the reason that it has none.

import { el } from './dom.js';
import { count, duration, number, time } from './format.js';
import { address, jobLink } from './place.js';
import { LATE_BY, table } from './table.js';

const FILTERS = [{ name: 'All' }, { name: 'Late', only: 'late' }, { name: 'Blocked', only: 'blocked' }];

export function waitingList(line, { here, listing: { jobs, next, now } }) {
  const link = (parts) => address({ line: line.lineId, view: 'waiting', ...parts });
  const { only, from } = here;
  const sized = line.machines.some(({ capacity }) => capacity);
  const columns = [
    { name: 'Job', cell: (job) => jobLink(line.lineId, job.jobId) },
    { name: 'Family', cell: ({ family }) => family && el('bdi', {}, family) },
    sized && { name: 'Size', numeric: true, cell: (job) => number(job.size) },
    { name: 'Takes', numeric: true, cell: (job) => duration(job.processing) },
    { name: 'Released', numeric: true, cell: ({ release }) => (release === null ? 'at once' : time(release, now)) },
    { name: 'Due', numeric: true, cell: ({ due }) => due !== null && time(due, now) },
    { name: 'Plan', cell: (job) => placeInPlan(job, line) },
    LATE_BY,
  ];
  return el('section', { id: 'waiting', class: 'card panel' },
    el('div', { class: 'toolbar' },
      el('h2', {}, `${count(line.waiting, 'waiting job')}, the earliest released first`),
      el('nav', { class: 'choices', 'aria-label': 'Jobs shown' }, FILTERS.map((filter) =>
        el('a', { href: link({ only: filter.only }), 'aria-current': filter.only === only && 'page' }, filter.name)))),
    jobs.length > 0 ? el('div', { class: 'wide' }, table(columns, jobs)) : el('p', { class: 'muted' }, none(here, next)),
    (from || next) && el('nav', { class: 'toolbar', 'aria-label': 'Pages' },
      el('span', {}, from && el('a', { class: 'button', href: link({ only }) }, 'Back to the first')),
      next && el('a', { id: 'next', class: 'button', href: link({ only, from: next }) }, 'Next jobs')));
}

function none({ only, from }, next) {
  if (from || next) return `No ${only ?? 'waiting'} job is in this part of the queue.`;
  return only ? `No waiting job is ${only}.` : 'No job is waiting.';
}

function placeInPlan({ blockage, machineId, start, release }, { now, lookAhead }) {
  if (blockage) return el('span', { class: 'warn' }, `Blocked. ${blockage.explanation}`);
  if (machineId !== null) return [el('bdi', {}, machineId), ` at ${time(start, now)}`];
  return el('span', { class: 'muted' }, release > now + lookAhead ? 'Released too far ahead' : 'Not planned yet');
}
