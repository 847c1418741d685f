// What the reader is looking at. It lives in the address, so any view can be bookmarked or sent.

import { el } from './dom.js';

export function current() {
  const parameters = new URLSearchParams(location.hash.slice(1));
  return { lineId: parameters.get('line'), jobId: parameters.get('job') };
}

export function address(lineId, jobId) {
  return `#${new URLSearchParams(jobId ? { line: lineId, job: jobId } : { line: lineId })}`;
}

export function jobLink(lineId, jobId) {
  return el('a', { class: 'job-link', href: address(lineId, jobId) }, el('bdi', {}, jobId));
}
