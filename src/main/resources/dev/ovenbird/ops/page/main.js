// Polls the service and keeps the page in step with its answers.

import * as api from './api.js';
import { show } from './dom.js';
import { secondOf } from './format.js';
import { glances } from './glance.js';
import { jobCard } from './job.js';
import { lineView, noLines, placeholder } from './line.js';
import * as place from './place.js';
import { unlistedRejections } from './rejections.js';
import { closeMatches, search } from './search.js';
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
    drawNoAnswer(answers);
  } else {
    seen = answers;
    draw();
  }
}

async function ask() {
  const [status, list] = await Promise.all([api.status(), api.lines()]);
  const refusal = [status, list].find(refused);
  if (refusal) throw refusal;
  const here = place.current();
  const lineId = here.line ?? seen?.lineId ?? firstToShow(list.lines)?.lineId;
  if (!lineId) return { status, list, here };
  const [line, job, listing] = await Promise.all([
    api.line(lineId),
    here.job && api.job(lineId, here.job),
    askForView(lineId, here),
  ]);
  return { status, list, here, lineId, line, job, listing };
}

/** A line that is not defined is usually a mistyped id. */
function firstToShow(lines) {
  return lines.find(({ state }) => state === 'ACTIVE') ?? lines[0];
}

function askForView(lineId, { view, machine, only, from }) {
  if (view === 'loads') return api.loads(lineId, machine);
  return view === 'waiting' ? api.waiting(lineId, only, from) : null;
}

function draw() {
  if (!seen) return;
  const { status, list, here, lineId, job } = seen;
  const filter = part('filter').value.toLowerCase();
  document.title = lineId ? `${lineId} · Ovenbird` : 'Ovenbird';
  document.body.classList.remove('stale');
  part('filter').hidden = list.lines.length < FILTER_FROM && !filter;
  show(part('status'), statusBar(status));
  show(part('notice'), notices(status, list));
  show(part('lines'), glances(list.lines.filter((it) => it.lineId.toLowerCase().includes(filter)), lineId, here.view));
  show(part('found'), job ? jobCard(here, job) : null);
  show(part('line'), lineOrPlaceholder(seen), !here.view && unlistedRejections(list, status.now));
  refreshTip();
}

function lineOrPlaceholder({ list, here, line, job, listing }) {
  if (!line) return list.complete ? noLines() : placeholder('Looking for lines', 'They appear here once restored.');
  if (refused(line)) return placeholder(line.status === 404 ? 'No such line' : 'Not available just now', line.message);
  if (refused(listing)) return placeholder('Not available just now', listing.message);
  return lineView(line, { here, listing, spanName, foundJob: refused(job) ? null : job });
}

/** Keeps the last picture, but makes plain that it is old. */
function drawNoAnswer(failure) {
  const why = refused(failure) ? failure.message : 'The service does not answer.';
  const age = seen ? ` This is how things stood at ${secondOf(seen.status.now)}.` : '';
  document.body.classList.add('stale');
  show(part('status'), offlineBar());
  show(part('notice'), notice('bad', `${why}${age} Trying again.`));
}

part('search').addEventListener('submit', (event) => {
  event.preventDefault();
  const text = part('job').value.trim();
  if (text && seen?.lineId) search(text, [...new Set([seen.lineId, ...seen.list.lines.map((line) => line.lineId)])]);
});
part('filter').addEventListener('input', draw);
part('line').addEventListener('click', ({ target }) => {
  if (target.id === 'print') print();
  if (!target.dataset.span) return;
  spanName = target.dataset.span;
  draw();
});
addEventListener('hashchange', () => {
  closeMatches();
  scrollTo({ top: 0 });
  refresh();
});
document.addEventListener('visibilitychange', refresh);
refresh();
