// The lines at a glance, one card each.

import { el } from './dom.js';
import { MINUTE, count, duration, number } from './format.js';
import { address } from './place.js';

/** Each card leads to the same view of its own line. */
export function glances(lines, selectedId, view) {
  return lines.map((line) => {
    const { running, assigned, idle, down } = line.machines;
    return el('a',
      { class: 'card glance', href: address({ line: line.lineId, view }), 'aria-current': line.lineId === selectedId && 'page' },
      el('div', { class: 'spread' }, el('strong', {}, el('bdi', {}, line.lineId)), verdict(line)),
      strip(line.machines),
      el('div', { class: 'spread muted' },
        el('span', {}, `${running} of ${running + assigned + idle + down} running`),
        el('span', {}, `${number(line.waiting)} waiting`)));
  });
}

/** The one thing most worth knowing about a line. */
function verdict(line) {
  const badge = (tone, text) => el('span', { class: `badge ${tone}` }, text);
  if (line.planningFailure) return badge('bad', 'Planning fails');
  if (line.openConflicts > 0) return badge('bad', count(line.openConflicts, 'conflict'));
  if (line.state !== 'ACTIVE') return badge('warn', line.state === 'RETIRED' ? 'Retired' : 'Not defined');
  if (line.replanOverdue > MINUTE) return badge('bad', 'Stale plan');
  if (line.waiting > line.blocked && line.plan?.objective > 0) return badge('bad', `${duration(line.plan.objective)} late`);
  if (line.lateUnplanned > 0) return badge('bad', `${count(line.lateUnplanned, 'job')} late`);
  if (line.silentMachines > 0) return badge('warn', `${number(line.silentMachines)} silent`);
  if (line.blocked > 0) return badge('warn', `${number(line.blocked)} blocked`);
  if (line.machines.down > 0) return badge('warn', `${number(line.machines.down)} down`);
  return badge('good', 'Plan OK');
}

function strip(machines) {
  const states = ['running', 'assigned', 'idle', 'down'].filter((state) => machines[state] > 0);
  return el('div',
    { class: 'strip', title: states.map((state) => `${count(machines[state], 'machine')} ${state}`).join(', ') },
    states.map((state) => el('i', { class: state, style: `flex: ${machines[state]}` })));
}
