// What the chart shows of a line: its batches and outages. Each has a label, a brief one for when
// it is narrow, and a tooltip.

import { count, duration, number, time } from './format.js';

/** Bars of all machines, in the order in which they are painted. */
export function barsOf(line, foundJob) {
  const { now } = line;
  const isFound = (batch) => foundJob?.state === 'WAITING'
    && foundJob.machineId === batch.machineId && foundJob.start === batch.start;
  return [
    ...line.machines.flatMap((machine) => outages(machine, now)),
    ...(line.plan?.batches ?? []).map((batch) => ({ ...tentative(batch, line), found: isFound(batch) })),
    ...line.assignments.flatMap((batch) => firm(batch, now, batch.batchId === foundJob?.batchId)),
  ];
}

function outages({ machineId, state, downSince, expectedUp, passedOverUntil }, now) {
  const bar = { machineId, kind: 'outage' };
  if (state === 'DOWN') {
    const known = expectedUp !== null && expectedUp > now;
    const label = known ? `Down until ${time(expectedUp, now)}` : 'Down until further notice';
    const tip = () => `${label}\nSince ${time(downSince, now)}`;
    return [{ ...bar, start: Math.min(downSince, now), end: known ? expectedUp : Infinity, label, tip }];
  }
  if (passedOverUntil === null) return [];
  const tip = () => `Passed over until ${time(passedOverUntil, now)}\nIt did not start its last batch.`;
  return [{ ...bar, start: now, end: passedOverUntil, label: 'Passed over', tip }];
}

function tentative(batch, { now, trouble }) {
  // Only the front of a long queue is set against the plan.
  const jobs = count(batch.jobCount, 'job');
  const label = trouble.complete ? jobs : batch.jobCount > 0 ? `${number(batch.jobCount)}+ jobs` : '';
  const late = batch.lateCount > 0 ? `, ${number(batch.lateCount)} late` : '';
  return {
    machineId: batch.machineId,
    kind: late ? 'late' : 'tentative',
    start: batch.start,
    end: batch.end,
    label,
    brief: label.split(' ')[0],
    tip: () => describe(`Tentative${label && `: ${label}`}${late}`, batch.start, batch.end, batch, now),
  };
}

function firm(batch, now, found) {
  const running = batch.state === 'RUNNING';
  const start = batch.startedAt ?? batch.start;
  const end = batch.expectedEnd;
  const label = count(batch.jobCount, 'job');
  const title = `${running ? 'Running' : 'Firm'}: batch ${batch.batchId}, ${label}`;
  const bar = {
    machineId: batch.machineId,
    kind: running ? 'running' : 'assigned',
    start,
    end,
    label,
    brief: number(batch.jobCount),
    found,
    tip: () => describe(title, start, end, batch, now),
  };
  if (!running || end >= now) return [bar];
  const tip = () => `Batch ${batch.batchId} is ${duration(now - end)} over its time\nIts end has not been reported.`;
  return [bar, { machineId: batch.machineId, kind: 'overrun', start: end, end: now, label: '', tip }];
}

function describe(title, start, end, { jobIds, jobCount }, now) {
  const more = jobCount - jobIds.length;
  return [
    title,
    `${time(start, now)} to ${time(end, now)} (${duration(end - start)})`,
    jobIds.join(', ') + (more > 0 ? ` and ${number(more)} more` : ''),
  ].join('\n').trim();
}
