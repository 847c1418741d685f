// The Gantt chart: a row for each machine, with a line at the present.

import { barsOf } from './bars.js';
import { el } from './dom.js';
import { count, number } from './format.js';
import { whyIdle } from './idle.js';
import { SPANS, timeScale } from './scale.js';

const DENSE_FROM = 13;
const LEGEND = {
  running: 'Running',
  overrun: 'Over time',
  assigned: 'Firm',
  tentative: 'Tentative',
  late: 'With late jobs',
  setup: 'Set-up',
  maintenance: 'Maintenance',
  closed: 'Closed',
  outage: 'Down',
};

export function gantt(line, spanName, foundJob) {
  const bars = barsOf(line, foundJob);
  const batches = bars.filter(({ batch }) => batch);
  const scale = timeScale(line.now, SPANS[spanName](batches, line.now));
  const rows = rowsOf(line);
  for (const bar of bars) {
    if (bar.end >= scale.from && bar.start < scale.to) rows.get(bar.machineId)?.bars.push(bar);
  }
  const beyond = batches.filter(({ start }) => start >= scale.to).length + (line.plan?.omittedBatches ?? 0);
  const now = scale.percent(line.now);

  return el('section', { class: `card gantt${rows.size >= DENSE_FROM ? ' dense' : ''}` },
    el('div', { class: 'spread' }, el('h2', {}, 'Schedule'), legend(bars), spans(spanName)),
    axis(scale, now),
    el('div', { class: 'floor' },
      el('div', { class: 'grid' },
        el('i', { class: 'past', style: `width: ${now}%` }),
        scale.ticks.map(({ at }) => el('i', { class: 'tick', style: `left: ${scale.percent(at)}%` })),
        el('i', { id: 'now', style: `left: ${now}%` })),
      [...rows.values()].map((machine) => row(machine, scale))),
    beyond > 0 && el('small', { class: 'muted' }, `${count(beyond, 'more batch', 'more batches')} further ahead`),
    idleMachines(line));
}

function idleMachines(line) {
  const idle = line.machines.filter((machine) => machine.idle);
  return idle.length > 0 && el('ul', { id: 'idle' }, idle.map((machine) =>
    el('li', {}, el('strong', {}, el('bdi', {}, machine.machineId)), ' ', whyIdle(line, machine))));
}

/** A machine that was taken off the line keeps its row until its last batch ends. */
function rowsOf(line) {
  const rows = new Map(line.machines.map((machine) => [machine.machineId, { ...machine, bars: [] }]));
  for (const { machineId, state } of line.assignments) {
    if (!rows.has(machineId)) rows.set(machineId, { machineId, state, level: null, bars: [] });
  }
  return rows;
}

function row(machine, scale) {
  const { machineId, level, capacity, state, bars } = machine;
  return el('div', { class: 'machine' },
    el('div', { class: 'name', tabindex: 0, 'data-tip': about(machine) },
      el('i', { class: state.toLowerCase() }),
      el('bdi', {}, machineId),
      level !== null && el('small', {}, capacity ? `holds ${number(capacity)}` : `L${level}`)),
    el('div', { class: 'track' }, bars.map((bar) => drawn(bar, scale))));
}

function about({ machineId, level, state, capacity, families, family }) {
  return [
    machineId,
    `${level === null ? 'No longer on the line' : `Level ${level}`}, ${state.toLowerCase()}`,
    capacity && `Holds ${number(capacity)}`,
    families?.length > 0 && `Qualified for ${families.join(', ')}`,
    family && `Set up for ${family}`,
  ].filter(Boolean).join('\n');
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
    bar.family && el('bdi', { class: 'family' }, bar.family),
    el('span', { class: 'label' }, bar.label),
    el('span', { class: 'brief' }, bar.brief),
    bar.fill && el('span', { class: 'gauge' }, el('i', { style: `width: ${bar.fill}` })));
}

function axis(scale, now) {
  const clear = (percent) => Math.abs(percent - now) > 5 && percent > 3 && percent < 97;
  const near = (at) => Math.abs(scale.percent(at) - now) < 8;
  return el('div', { class: 'axis' }, el('div', {},
    el('span', { class: 'now', style: `left: ${now}%` }, 'now'),
    scale.ticks
      .filter(({ at }) => clear(scale.percent(at)))
      .map(({ at, label }) => el('span', { class: near(at) && 'near', style: `left: ${scale.percent(at)}%` }, label))));
}

function legend(bars) {
  const kinds = new Set(bars.map(({ kind }) => kind));
  return el('div', { class: 'legend' }, Object.entries(LEGEND)
    .filter(([kind]) => kinds.has(kind))
    .map(([kind, name]) => el('span', {}, el('b', { class: `swatch ${kind}` }), name)));
}

function spans(chosen) {
  return el('div', { class: 'choices', role: 'group', 'aria-label': 'Time shown' },
    Object.keys(SPANS).map((name) =>
      el('button', { type: 'button', 'data-span': name, 'aria-pressed': String(name === chosen) }, name)));
}
