// Polls the service and keeps the page in step with its answers.

import * as api from './api.js';
import { show } from './dom.js';
import { secondOf } from './format.js';
import { glances } from './glance.js';
import { lineView, noLines, placeholder } from './line.js';
import * as place from './place.js';
import { jobCard, lineOf } from './search.js';
import { unlistedRejections } from './rejections.js';
import { notice, notices, offlineBar, statusBar } from './status.js';
import './theme.js';
import { refreshTip } from './tip.js';

const POLL_MILLIS = 1000;
const FILTER_FROM = 9;

const part = (id) => document.getElementById(id);
const refused = (answer) => answer instanceof api.Refusal;

let seen = null;
let spanName = 'Auto';
let round = 0;
let timer;

/** Asks, draws, and plans the next round. A newer round drops the answers of an older one. */
async function refresh() {
  clearTimeout(timer);
  const mine = ++round;
  const answers = await ask().catch((failure) => failure);
  if (mine !== round) return;
  if (!document.hidden) timer = setTimeout(refresh, POLL_MILLIS);
  if (answers instanceof Error) {
    drawSilence(answers);
  } else {
    seen = answers;
    draw();
  }
}

async function ask() {
  const [status, list] = await Promise.all([api.status(), api.lines()]);
  const refusal = [status, list].find(refused);
  if (refusal) throw refusal;
  const { lineId: chosen, jobId } = place.current();
  const lineId = chosen ?? seen?.lineId ?? list.lines[0]?.lineId;
  const [line, job] = await Promise.all([lineId && api.line(lineId), lineId && jobId && api.job(lineId, jobId)]);
  return { status, list, lineId, line, jobId, job };
}

function draw() {
  if (!seen) return;
  const { status, list, lineId, jobId, job } = seen;
  const filter = part('filter').value.toLowerCase();
  document.title = lineId ? `${lineId} · Ovenbird` : 'Ovenbird';
  document.body.classList.remove('stale');
  part('filter').hidden = list.lines.length < FILTER_FROM && !filter;
  show(part('status'), statusBar(status));
  show(part('notice'), notices(status, list));
  show(part('lines'), glances(list.lines.filter((it) => it.lineId.toLowerCase().includes(filter)), lineId));
  show(part('found'), job ? jobCard(lineId, jobId, job) : null);
  show(part('line'), lineOrExcuse(seen), unlistedRejections(list, status.now));
  refreshTip();
}

function lineOrExcuse({ list, line, job }) {
  if (!line) return list.complete ? noLines() : placeholder('Looking for lines', 'They appear here once restored.');
  if (refused(line)) return placeholder(line.status === 404 ? 'No such line' : 'Not available just now', line.message);
  return lineView(line, spanName, refused(job) ? null : job);
}

/** Keeps the last picture, but makes plain that it is old. */
function drawSilence(failure) {
  const why = refused(failure) ? failure.message : 'The service does not answer.';
  const age = seen ? ` This is how things stood at ${secondOf(seen.status.now)}.` : '';
  document.body.classList.add('stale');
  show(part('status'), offlineBar());
  show(part('notice'), notice('bad', `${why}${age} Trying again.`));
}

/** Looks on the line that is shown first, then on the others. */
async function search(event) {
  event.preventDefault();
  const jobId = part('job').value.trim();
  if (!jobId || !seen?.lineId) return;
  const lineIds = new Set([seen.lineId, ...seen.list.lines.map((line) => line.lineId)]);
  const holder = await lineOf(jobId, [...lineIds]).catch(() => undefined);
  location.hash = place.address(holder ?? seen.lineId, jobId);
}

part('search').addEventListener('submit', search);
part('filter').addEventListener('input', draw);
part('line').addEventListener('click', ({ target }) => {
  if (!target.dataset.span) return;
  spanName = target.dataset.span;
  draw();
});
addEventListener('hashchange', () => {
  scrollTo({ top: 0 });
  refresh();
});
document.addEventListener('visibilitychange', refresh);
refresh();
