// What a person must act on: open conflicts, silent machines, and a line that cannot be planned.

import { el } from './dom.js';
import { count, number, time } from './format.js';
import { jobLink } from './place.js';

/** By kind: what happened, and what to do. */
const KINDS = {
  RAN_TWICE: ['Ran twice', 'These jobs have been in a machine twice. Stop the second run if you can, and have them checked.'],
  RAN_OLD_REVISION: ['Ran at an old revision',
    'These jobs were changed, but ran as they were before. If that will not do, submit them under new ids.'],
  RAN_CANCELLED: ['Ran though cancelled', 'These jobs were cancelled, but went into the machine. Tell whoever cancelled them.'],
  WRONG_MACHINE: ['Wrong machine',
    'The line does not have this machine, or it may not run these jobs. Find out where they ran.'],
  INTERRUPTED: ['Interrupted',
    'The machine went down during this batch, and gets no other until you report it completed or failed.'],
  ENDING_DISPUTED: ['Ending in doubt',
    'Later news contradicts how this batch ended. Check its jobs, and submit any that need another run under new ids.'],
};

export function conflicts({ lineId, now, conflicts: open = [] }) {
  return open.length > 0 && el('section', { id: 'conflicts', class: 'card panel alarm' },
    el('h2', {}, count(open.length, 'open conflict')),
    el('ul', { class: 'entries' }, open.toReversed().map((it) => conflict(lineId, it, now))));
}

function conflict(lineId, { kind, batchId, machineId, time: at, jobCount, jobIds }, now) {
  const [title, advice] = KINDS[kind] ?? [kind, ''];
  const more = jobCount - jobIds.length;
  const where = `--line ${word(lineId)} --batch ${batchId}`;
  return el('li', {},
    el('div', { class: 'spread' },
      el('span', {}, el('strong', {}, title), `: batch ${batchId} on `, el('bdi', {}, machineId)),
      el('small', { class: 'muted' }, time(at, now))),
    el('p', {}, advice),
    el('div', { class: 'chips' },
      jobIds.map((jobId) => jobLink(lineId, jobId)),
      more > 0 && el('span', { class: 'muted' }, `and ${number(more)} more`)),
    el('small', { class: 'muted' }, kind === 'INTERRUPTED'
      ? ['To run its jobs again: ', el('code', {}, `ovenbird report failed ${where} --machine ${word(machineId)}`)]
      : ['Once it is dealt with: ', el('code', {}, `ovenbird report resolved ${where}`)]));
}

/** An id as one word of a shell command, safe to paste. */
function word(id) {
  return /^\w[\w.-]*$/.test(id) ? id : `'${id.replaceAll("'", "'\\''")}'`;
}

export function lineAlarms({ planningFailure, machines }) {
  const silent = machines.filter((machine) => machine.silent);
  return [
    planningFailure && alarm('planning-failure', 'This line cannot be planned',
      'It assigns nothing new, and keeps trying. The service’s log has the details. ', el('code', {}, planningFailure)),
    silent.length > 0 && alarm('silent', count(silent.length, 'silent machine'),
      silent.map(({ machineId }, i) => [i > 0 && ', ', el('bdi', {}, machineId)]),
      ': an assignment was not started in time, and no report has come since. Check the controller.'),
  ];
}

function alarm(id, title, ...text) {
  return el('section', { id, class: 'card panel alarm' }, el('h2', {}, title), el('p', {}, text));
}
