// What the reader is looking at. It lives in the address, so any view can be bookmarked or sent.

import { el } from './dom.js';

/**
 * The parts of the address. `view` is 'loads', 'waiting' or absent for the schedule; `machine`
 * narrows the loads; `only` and `from` narrow and page the waiting jobs.
 */
export function current() {
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

export function address(parts) {
  return `#${new URLSearchParams(Object.entries(parts).filter(([, value]) => value))}`;
}

/** A job's card opens above what is shown, unless the job is on another line. */
export function jobAddress(line, job) {
  const here = current();
  return address({ ...(here.line === line && here), line, job });
}

export function jobLink(lineId, jobId) {
  return el('a', { class: 'job-link', href: jobAddress(lineId, jobId) }, el('bdi', {}, jobId));
}
