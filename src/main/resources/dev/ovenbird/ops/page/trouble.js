// The jobs that need attention: late ones and blocked ones.

import { el } from './dom.js';
import { number, time } from './format.js';
import { address, jobLink } from './place.js';
import { LATE_BY, table } from './table.js';

export function lateJobs({ lineId, now, trouble }) {
  const columns = [
    { name: 'Job', cell: (job) => [jobLink(lineId, job.jobId), stage(job)] },
    { name: 'Due', numeric: true, cell: (job) => time(job.due, now) },
    LATE_BY,
  ];
  return el('section', { id: 'late', class: 'card panel' },
    el('h2', {}, 'Late jobs'),
    trouble.lateCount === 0 && el('p', { class: 'muted' }, 'No waiting or running job is expected to miss its due date.'),
    someOf(trouble.lateCount, columns, trouble.late, { line: lineId, only: 'late' }),
    !trouble.complete && el('small', { class: 'muted' }, 'There are many jobs, and only the earliest were looked at.'));
}

export function blockedJobs({ lineId, blocked, trouble }) {
  const columns = [
    { name: 'Job', cell: (job) => jobLink(lineId, job.jobId) },
    { name: 'Why', cell: (job) => job.blockage.explanation },
  ];
  return el('section', { id: 'blocked', class: 'card panel' },
    el('h2', {}, 'Blocked jobs'),
    blocked === 0 && el('p', { class: 'muted' }, 'Every waiting job has a machine that may run it.'),
    someOf(blocked, columns, trouble.blocked, { line: lineId, only: 'blocked' }));
}

function stage({ state, planned }) {
  const remark = planned === false ? 'not planned' : state !== 'WAITING' && state.toLowerCase();
  return remark && el('small', { class: 'muted' }, ` ${remark}`);
}

function someOf(total, columns, jobs, whereAllAre) {
  return [
    jobs.length > 0 && el('div', { class: 'rows' }, table(columns, jobs)),
    total > jobs.length && el('small', { class: 'muted' }, `${number(jobs.length)} of ${number(total)} are listed. `,
      el('a', { class: 'more', href: address({ ...whereAllAre, view: 'waiting' }) }, 'See all that wait')),
  ];
}
