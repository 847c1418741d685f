// The jobs that need attention: late ones and blocked ones.

import { el } from './dom.js';
import { duration, number, time } from './format.js';
import { jobLink } from './place.js';

export function lateJobs({ lineId, now, trouble }) {
  return panel('late', 'Late jobs', trouble.lateCount, 'No waiting or running job is expected to miss its due date.',
    ['Job', 'Due', 'Late by'],
    trouble.late.map((job) =>
      [late(lineId, job), time(job.due, now), el('span', { class: 'bad' }, (job.planned === false ? 'at least ' : '') + duration(job.lateness))]),
    !trouble.complete && 'There are many jobs, and only the earliest were looked at.');
}

export function blockedJobs({ lineId, state, blocked, trouble }) {
  return panel('blocked', 'Blocked jobs', blocked, 'Every waiting job has a machine that may run it.',
    ['Job', 'Needs level'],
    trouble.blocked.map((job) => [jobLink(lineId, job.jobId), job.level]),
    blocked > 0 && (state === 'ACTIVE'
      ? 'They wait until a machine of their level is up or added.'
      : 'They wait until the line is defined.'));
}

function late(lineId, { jobId, state, planned }) {
  const remark = planned === false ? 'not planned' : state !== 'WAITING' && state.toLowerCase();
  return [jobLink(lineId, jobId), remark && el('small', { class: 'muted' }, ` ${remark}`)];
}

function panel(id, title, total, none, headings, rows, remark) {
  const cells = (tag, values) => el('tr', {}, values.map((value) => el(tag, {}, value)));
  return el('section', { id, class: 'card panel' },
    el('h2', {}, title),
    total === 0 && el('p', { class: 'muted' }, none),
    rows.length > 0 && el('div', { class: 'rows' },
      el('table', {}, el('thead', {}, cells('th', headings)), el('tbody', {}, rows.map((row) => cells('td', row))))),
    total > rows.length && el('small', { class: 'muted' }, `${number(rows.length)} of ${number(total)} are listed.`),
    remark && el('small', { class: 'muted' }, remark));
}
