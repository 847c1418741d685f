// The service's own state: the top bar, and the notices under it.

import { el } from './dom.js';
import { count, number, secondOf } from './format.js';

export function statusBar(status) {
  const word = status.state.toLowerCase().replaceAll('_', ' ');
  return [
    lag(status.lag),
    el('span', { class: 'muted', title: "The service's clock" }, secondOf(status.now)),
    el('span', { id: 'state', class: `badge ${status.ready ? 'good' : 'warn'}`, title: status.description },
      word[0].toUpperCase() + word.slice(1)),
  ];
}

export function offlineBar() {
  return el('span', { id: 'state', class: 'badge bad' }, 'No answer');
}

export function notices(status, list) {
  const away = list.unreachable.length;
  return [
    !status.ready && notice('warn', `This instance is ${status.description}.`),
    away > 0 && notice('warn',
      `Lines may be missing: no answer from ${count(away, 'instance')} (${list.unreachable.join(', ')}).`),
    status.ready && !list.complete && away === 0
      && notice('warn', 'Lines may be missing while another instance starts or recovers.'),
  ];
}

export function notice(tone, text) {
  return el('p', { class: tone }, text);
}

function lag(topics) {
  const total = topics?.reduce((sum, topic) => sum + topic.records, 0);
  const byTopic = topics?.map((topic) => `${topic.topic}: ${number(topic.records)}`) ?? [];
  return el('span', { id: 'lag', 'data-tip': ['Records not yet read', ...byTopic].join('\n') },
    el('span', { class: 'muted' }, 'Lag '),
    el('strong', {}, topics ? number(total) : 'unknown'));
}
