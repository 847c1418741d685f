// One line: its figures, its chart and the panels below.

import { certificate, hasPlan } from './certificate.js';
import { conflicts, lineAlarms } from './conflicts.js';
import { el } from './dom.js';
import { SECOND, atMost, count, duration, number } from './format.js';
import { gantt } from './gantt.js';
import { loadLists } from './loads.js';
import { address } from './place.js';
import { lineRejections } from './rejections.js';
import { blockedJobs, lateJobs } from './trouble.js';
import { waitingList } from './waiting.js';

/** A replan that is owed for less than this is simply on its way. */
const NOTICEABLE = 10 * SECOND;

const VIEWS = [
  { name: 'Schedule', draw: schedule },
  { name: 'Load next', view: 'loads', draw: loadLists },
  { name: 'Waiting jobs', view: 'waiting', draw: waitingList },
];

/** `shown` has the address as `here`, and as `listing` what the API gave for its view. */
export function lineView(line, shown) {
  const chosen = VIEWS.find(({ view }) => view === shown.here.view) ?? VIEWS[0];
  return [
    el('div', { class: 'title' },
      el('h1', {}, el('bdi', {}, line.lineId)),
      el('span', { class: 'muted' }, subtitle(line)),
      el('nav', { class: 'choices views', 'aria-label': 'Views' }, VIEWS.map(({ name, view }) =>
        el('a', { href: address({ line: line.lineId, view }), 'aria-current': view === chosen.view && 'page' }, name)))),
    el('div', { class: 'alarms' }, lineAlarms(line), conflicts(line)),
    chosen.draw(line, shown),
  ];
}

function schedule(line, { spanName, foundJob }) {
  return [
    figures(line),
    line.machines.length + line.assignments.length > 0 && gantt(line, spanName, foundJob),
    el('div', { class: 'panels' }, lateJobs(line), blockedJobs(line), certificate(line)),
    lineRejections(line),
  ];
}

export function noLines() {
  return placeholder('No lines yet',
    'Define one with ', el('code', {}, 'ovenbird line burn-in --machines 4'),
    ', then give it work with ', el('code', {}, 'ovenbird send jobs.csv --line burn-in'), '.');
}

export function placeholder(title, ...text) {
  return el('section', { class: 'card panel empty' }, el('h2', {}, title), el('p', { class: 'muted' }, text));
}

function subtitle({ state, machines, reports, lead }) {
  if (state === 'UNDEFINED') return 'Not defined yet';
  if (state === 'RETIRED') return 'Retired';
  const down = machines.filter((machine) => machine.state === 'DOWN').length;
  return [
    count(machines.length, 'machine') + (down ? `, ${number(down)} down` : ''),
    `batches turn firm ${duration(lead)} ahead`,
    !reports && 'runs without reports',
  ].filter(Boolean).join(' · ');
}

function figures(line) {
  const { plan, trouble } = line;
  const running = line.assignments.filter(({ state }) => state === 'RUNNING');
  const planned = (plan?.batches.length ?? 0) + (plan?.omittedBatches ?? 0);
  const owed = line.replanOverdue > NOTICEABLE;
  const batches = (n) => count(n, 'batch', 'batches');
  return el('dl', { class: 'figures' },
    figure('Running', count(running.reduce((sum, batch) => sum + batch.jobCount, 0), 'job'),
      `in ${batches(running.length)}`),
    figure('Waiting', count(line.waiting, 'job'), `${batches(planned)} planned`),
    figure('Late', number(trouble.lateCount) + (trouble.complete ? '' : '+'),
      worstLateness(trouble),
      trouble.lateCount > 0 && 'bad'),
    figure('Blocked', number(line.blocked), 'with no machine', line.blocked > 0 && 'warn'),
    line.goal !== 'TARDINESS'
      && figure('Gap', hasPlan(line) ? atMost(plan.objective - plan.lowerBound) : '–', 'to the proved bound',
        hasPlan(line) && !plan.certified && 'warn'),
    figure('Plan age', plan ? age(line.now - plan.plannedAt) : '–',
      planState(line, owed), (owed || line.planningFailure) && 'bad'));
}

function planState({ planningFailure, replanOverdue }, owed) {
  if (planningFailure) return 'replans fail';
  return owed ? `replan ${duration(replanOverdue)} overdue` : 'up to date';
}

function worstLateness({ late, complete }) {
  if (!complete) return 'among the earliest';
  return late.length > 0 ? `by up to ${duration(late[0].lateness)}` : 'none expected';
}

function age(millis) {
  return duration(Math.max(0, Math.round(millis / SECOND)) * SECOND);
}

function figure(name, value, remark, tone) {
  return el('div', { class: 'card' }, el('dt', {}, name), el('dd', { class: tone }, value, el('small', {}, remark)));
}
