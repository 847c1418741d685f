// The inputs that were rejected lately, or applied with a warning.

import { el } from './dom.js';
import { time } from './format.js';

export function lineRejections({ now, rejections = [] }) {
  return panel('rejections', 'Recent rejections', rejections, now, false);
}

/** Those of a mistyped line, or of none, have no other place on the page. */
export function unlistedRejections({ unlistedRejections: rejections }, now) {
  return rejections?.length > 0 && panel('unlisted-rejections', 'Rejections of no listed line', rejections, now, true);
}

function panel(id, title, rejections, now, withLine) {
  return el('section', { id, class: 'card panel' },
    el('h2', {}, title),
    rejections.length === 0
      ? el('p', { class: 'muted' }, 'No input for this line has been rejected lately.')
      : el('ul', { class: 'entries' }, rejections.map((it) => entry(it, now, withLine))));
}

function entry({ lineId, time: at, topic, partition, offset, applied, reason }, now, withLine) {
  return el('li', {},
    el('div', { class: 'spread' },
      el('span', {},
        el('span', { class: `badge ${applied ? 'warn' : 'bad'}` }, applied ? 'Warning' : 'Not applied'),
        withLine && (lineId === null ? ' No readable line' : [' Line “', el('bdi', {}, lineId), '”'])),
      el('small', { class: 'muted' }, `${topic}, partition ${partition}, offset ${offset} · ${time(at, now)}`)),
    el('p', {}, reason));
}
