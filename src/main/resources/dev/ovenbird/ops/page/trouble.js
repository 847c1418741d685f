// The jobs that need attention: late ones and blocked ones.

import { el } from './dom.js';
import { duration, number, time } from './format.js';
import { jobLink } from './place.js';

export function lateJobs({ lineId, now, queue }) {
  return panel('late', 'Late jobs', queue.lateCount, 'No waiting job is planned to miss its due date.',
    ['Job', 'Due', 'Late by'],
    queue.late.map((job) =>
      [jobLink(lineId, job.jobId), time(job.due, now), el('span', { class: 'bad' }, duration(job.lateness))]),
    !queue.complete && 'The queue is long, and only its front was looked at.');
}

export function blockedJobs({ lineId, state, blocked, queue }) {
  return panel('blocked', 'Blocked jobs', blocked, 'Every waiting job has a machine that may run it.',
    ['Job', 'Needs level'],
    queue.blocked.map((job) => [jobLink(lineId, job.jobId), job.level]),
    blocked > 0 && (state === 'ACTIVE'
      ? 'They wait until a machine of their level is up or added.'
      : 'They wait until the line is defined.'));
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
