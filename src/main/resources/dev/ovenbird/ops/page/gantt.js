// The Gantt chart: a row for each machine, with a line at the present.

import { barsOf } from './bars.js';
import { el } from './dom.js';
import { count } from './format.js';
import { SPANS, timeScale } from './scale.js';

const DENSE_FROM = 13;
const LEGEND = {
  running: 'Running',
  overrun: 'Over time',
  assigned: 'Firm',
  tentative: 'Tentative',
  late: 'With late jobs',
  outage: 'Down',
};

export function gantt(line, spanName, foundJob) {
  const bars = barsOf(line, foundJob);
  const batches = bars.filter(({ kind }) => kind !== 'outage' && kind !== 'overrun');
  const scale = timeScale(line.now, SPANS[spanName](batches, line.now));
  const rows = rowsOf(line);
  for (const bar of bars) {
    if (bar.end >= scale.from && bar.start < scale.to) rows.get(bar.machineId)?.bars.push(bar);
  }
  const beyond = batches.filter(({ start }) => start >= scale.to).length + (line.plan?.omittedBatches ?? 0);
  const now = scale.percent(line.now);

  return el('section', { class: `card gantt${rows.size >= DENSE_FROM ? ' dense' : ''}` },
    el('div', { class: 'spread' }, el('h2', {}, 'Schedule'), legend(), spans(spanName)),
    axis(scale, now),
    el('div', { class: 'floor' },
      el('div', { class: 'grid' },
        el('i', { class: 'past', style: `width: ${now}%` }),
        scale.ticks.map(({ at }) => el('i', { class: 'tick', style: `left: ${scale.percent(at)}%` }))),
      el('div', { class: 'overlay' }, el('i', { id: 'now', style: `left: ${now}%` })),
      [...rows.values()].map((machine) => row(machine, scale))),
    beyond > 0 && el('small', { class: 'muted' }, `${count(beyond, 'more batch', 'more batches')} further ahead`));
}

/** A machine that was taken off the line keeps its row until its last batch ends. */
function rowsOf(line) {
  const rows = new Map(line.machines.map((machine) => [machine.machineId, { ...machine, bars: [] }]));
  for (const { machineId, state } of line.assignments) {
    if (!rows.has(machineId)) rows.set(machineId, { machineId, state, level: null, bars: [] });
  }
  return rows;
}

function row({ machineId, level, state, bars }, scale) {
  const about = `${level === null ? 'No longer on the line' : `Level ${level}`}, ${state.toLowerCase()}`;
  return el('div', { class: 'machine' },
    el('div', { class: 'name', 'data-tip': `${machineId}\n${about}` },
      el('i', { class: state.toLowerCase() }),
      el('bdi', {}, machineId),
      level !== null && el('small', {}, `L${level}`)),
    el('div', { class: 'track' }, bars.map((bar) => drawn(bar, scale))));
}

function drawn(bar, scale) {
  const left = scale.percent(bar.start);
  const tip = bar.tip();
  return el('div',
    {
      class: `bar ${bar.kind}${bar.found ? ' found' : ''}`,
      style: `left: ${left}%; width: calc(${scale.percent(bar.end) - left}% - 2px)`,
      role: 'img',
      tabindex: 0,
      'aria-label': tip,
      'data-tip': tip,
    },
    el('span', { class: 'label' }, bar.label),
    el('span', { class: 'brief' }, bar.brief));
}

function axis(scale, now) {
  const clear = (percent) => Math.abs(percent - now) > 5 && percent > 3 && percent < 97;
  return el('div', { class: 'axis' }, el('div', {},
    el('span', { class: 'now', style: `left: ${now}%` }, 'now'),
    scale.ticks
      .filter(({ at }) => clear(scale.percent(at)))
      .map(({ at, label }) => el('span', { style: `left: ${scale.percent(at)}%` }, label))));
}

function legend() {
  return el('div', { class: 'legend' },
    Object.entries(LEGEND).map(([kind, name]) => el('span', {}, el('b', { class: `swatch ${kind}` }), name)));
}

function spans(chosen) {
  return el('div', { class: 'spans', role: 'group', 'aria-label': 'Time shown' },
    Object.keys(SPANS).map((name) =>
      el('button', { type: 'button', 'data-span': name, 'aria-pressed': String(name === chosen) }, name)));
}
