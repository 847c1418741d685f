// Finds jobs by any part of their id, on every line. The service reads a bounded slice of a line's
// jobs per request, so a search asks slice after slice and shows what it has so far.

import * as api from './api.js';
import { el, show } from './dom.js';
import { count, number } from './format.js';
import { jobAddress, jobLink } from './place.js';
import { table } from './table.js';

const LINES_AT_ONCE = 6;
const MAX_SHOWN = 50;
const STATES = {
  RUNNING: 'Running', ASSIGNED: 'Firm', WAITING: 'Waiting', DONE: 'Done', CANCELLED: 'Cancelled', GIVEN_UP: 'Given up',
};

const panel = document.getElementById('matches');
let latest = null;

/** Opens the card of the job that is meant, or else lists the candidates. Earlier lines win ties. */
export async function search(text, lineIds) {
  const found = { text, jobs: [], total: 0, unsearched: [], done: false };
  latest = found;
  const exact = () => found.jobs.find(({ jobId }) => jobId === text);
  const wanted = () => latest === found && !exact();
  for (let i = 0; i < lineIds.length && wanted(); i += LINES_AT_ONCE) {
    await Promise.all(lineIds.slice(i, i + LINES_AT_ONCE).map((lineId) => searchLine(lineId, found, wanted)));
  }
  if (latest !== found) return;
  found.done = true;
  found.jobs.sort((a, b) => a.rank - b.rank || lineIds.indexOf(a.lineId) - lineIds.indexOf(b.lineId));
  const meant = exact() ?? (found.total === 1 && found.unsearched.length === 0 && found.jobs[0]);
  if (meant) {
    closeMatches();
    location.hash = jobAddress(meant.lineId, meant.jobId);
  } else {
    show(panel, matches(found));
  }
}

/** Also ends a search that is under way. */
export function closeMatches() {
  latest = null;
  show(panel);
}

async function searchLine(lineId, found, wanted) {
  let from = null;
  do {
    const slice = await api.find(lineId, found.text, from).catch((failure) => failure);
    if (slice instanceof Error) {
      if (slice.status !== 404) found.unsearched.push(lineId);
      return;
    }
    found.total += slice.matchCount;
    found.jobs = [...found.jobs, ...slice.jobs.map((job) => ({ ...job, lineId }))]
      .sort((a, b) => a.rank - b.rank)
      .slice(0, MAX_SHOWN);
    from = slice.next;
    if (from && wanted()) show(panel, matches(found));
  } while (from && wanted());
}

function matches({ text, jobs, total, unsearched, done }) {
  const columns = [
    { name: 'Job', cell: (job) => jobLink(job.lineId, job.jobId) },
    { name: 'Line', cell: (job) => el('bdi', {}, job.lineId) },
    { name: 'State', cell: (job) => STATES[job.state] ?? job.state },
  ];
  const remark = (words) => el('p', { class: 'muted' }, words);
  return el('section', { class: 'card panel' },
    el('div', { class: 'spread' },
      el('h2', {}, total === 0 ? 'No job' : count(total, 'job'), ' with “', el('bdi', {}, text), '” in the id', !done && ' so far'),
      el('button', { class: 'close', type: 'button', 'aria-label': 'Close' }, '×')),
    jobs.length > 0 && el('div', { class: 'rows' }, table(columns, jobs)),
    total > jobs.length && remark(`${number(jobs.length)} are listed. Type more of the id to narrow them down.`),
    done && total === 0 && unsearched.length === 0 && remark('It never came, or it finished too long ago.'),
    unsearched.length > 0 && el('p', { class: 'warn' }, `These lines could not be searched just now: ${unsearched.join(', ')}.`));
}

// A link to the card that is already open changes no address, and must close the list too.
panel.addEventListener('click', ({ target }) => {
  if (target.closest('.close, a')) setTimeout(closeMatches);
});
