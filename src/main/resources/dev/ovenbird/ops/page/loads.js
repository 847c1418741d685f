// "Load next": for each machine, what goes in next and what follows. It is made to be printed.

import { el } from './dom.js';
import { count, dateAndTime, duration, fill, number, relative, time } from './format.js';
import { whyIdle } from './idle.js';
import { address, jobLink } from './place.js';
import { LATE_BY, table } from './table.js';

export function loadLists(line, { here, listing: { loads, complete, now } }) {
  const link = (machine) => address({ line: line.lineId, view: 'loads', machine });
  const choice = (name, machine) =>
    el('a', { href: link(machine), 'aria-current': machine === here.machine && 'page' }, el('bdi', {}, name));
  const machines = line.machines.filter(({ machineId }) => !here.machine || machineId === here.machine);
  const byMachine = Map.groupBy(loads, ({ machineId }) => machineId);
  return [
    el('div', { class: 'toolbar' },
      el('nav', { class: 'choices', 'aria-label': 'Machines shown' },
        choice('All machines'), line.machines.map(({ machineId }) => choice(machineId, machineId))),
      el('button', { id: 'print', class: 'button', type: 'button' }, 'Print')),
    el('p', { class: 'printed' },
      `Load next, as of ${dateAndTime(now)} (${Intl.DateTimeFormat().resolvedOptions().timeZone}). `
      + 'A tentative batch may still change.'),
    !complete && el('p', { class: 'warn' }, 'The queue is long, so tentative batches may hold more jobs than are listed.'),
    machines.length === 0 && el('p', { class: 'muted' }, `The line has no ${here.machine ? 'such machine' : 'machines'}.`),
    el('div', { id: 'loads' }, machines.map((machine) => card(line, machine, byMachine.get(machine.machineId) ?? []))),
  ];
}

function card(line, machine, [next, ...later]) {
  return el('section', { class: 'card panel load' },
    el('header', {},
      el('h2', {}, el('bdi', {}, machine.machineId)),
      el('p', { class: 'situation muted' }, situation(line, machine))),
    next ? nextLoad(line, machine, next) : el('p', { class: 'when muted' }, 'Nothing to load'),
    later.map((load) => laterLoad(line, machine, load)));
}

function situation(line, machine) {
  const { now } = line;
  if (machine.idle) return ['It ', whyIdle(line, machine)];
  if (machine.state === 'DOWN') {
    return el('span', { class: 'bad' },
      `It is down until ${machine.expectedUp > now ? time(machine.expectedUp, now) : 'further notice'}.`);
  }
  const batches = line.assignments.filter(({ machineId }) => machineId === machine.machineId);
  const running = batches.find(({ state }) => state === 'RUNNING');
  if (!running) {
    const settingUp = batches.some(({ start, setup }) => start - setup <= now && now < start);
    return settingUp ? 'It should be setting up for its next batch.' : 'It waits for its next batch to be loaded.';
  }
  return running.expectedEnd < now
    ? el('span', { class: 'warn' }, `Its batch should have come out at ${time(running.expectedEnd, now)}.`)
    : `Its batch comes out at ${time(running.expectedEnd, now)}.`;
}

function nextLoad({ lineId, now }, { capacity }, load) {
  const firm = load.batchId !== null;
  const columns = [
    { name: 'Job', cell: (job) => [el('i', { class: 'tick-box' }), jobLink(lineId, job.jobId), notHereYet(job, now)] },
    capacity && { name: 'Size', numeric: true, cell: (job) => number(job.size) },
    { name: 'Takes', numeric: true, cell: (job) => duration(job.processing) },
    { name: 'Due', numeric: true, cell: ({ due }) => due !== null && time(due, now) },
    LATE_BY,
  ];
  return [
    el('div', { class: 'spread' },
      el('p', { class: 'when' }, 'Load ', load.family && [el('bdi', {}, load.family), ' '], `at ${time(load.start, now)} `,
        el('small', { class: 'countdown muted' }, relative(load.start, now))),
      el('span', { class: `badge ${firm ? 'firm' : 'muted'}` }, firm ? 'Firm' : 'Tentative')),
    el('p', {},
      load.setup > 0 && el('strong', {}, `Set up from ${time(load.start - load.setup, now)} (${duration(load.setup)}). `),
      `It runs ${duration(load.end - load.start)}, until ${time(load.end, now)}. `,
      firm && ['Batch ', el('bdi', {}, load.batchId), '.']),
    el('div', { class: 'amount' },
      el('span', {}, amount(load, capacity)),
      capacity && el('span', { class: 'gauge' }, el('i', { style: `width: ${fill(load.size, capacity)}` }))),
    el('div', { class: 'wide' }, table(columns, load.jobs)),
    unlisted(load) && el('p', { class: 'warn' }, unlisted(load)),
  ];
}

function laterLoad({ lineId, now }, { capacity }, load) {
  return el('div', { class: 'later' },
    el('p', {},
      el('strong', {}, 'Then ', load.family && [el('bdi', {}, load.family), ' '], `at ${time(load.start, now)}`),
      el('span', { class: 'muted' }, ` · ${amount(load, capacity)}`,
        load.setup > 0 && ` · set up from ${time(load.start - load.setup, now)}`,
        load.batchId === null ? ' · tentative' : ' · firm')),
    el('div', { class: 'chips' }, load.jobs.map(({ jobId }) => jobLink(lineId, jobId)), unlisted(load)));
}

function amount({ jobCount, size }, capacity) {
  const room = capacity ? `, ${number(size)} of ${number(capacity)} (${fill(size, capacity)} full)` : '';
  return count(jobCount, 'job') + room;
}

function notHereYet({ release }, now) {
  return release > now && el('small', { class: 'muted' }, ` from ${time(release, now)}`);
}

function unlisted({ jobCount, jobs }) {
  return jobCount > jobs.length && `and ${number(jobCount - jobs.length)} more, not listed here`;
}
