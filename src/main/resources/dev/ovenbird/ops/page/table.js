// Tables of jobs. A column is { name, cell, numeric }; one in which no row has a value is left out.

import { el } from './dom.js';
import { duration } from './format.js';

export function table(columns, rows) {
  const used = columns.filter((column) => column && rows.some((row) => column.cell(row)));
  const line = (tag, content) =>
    el('tr', {}, used.map((column) => el(tag, { class: column.numeric && 'numeric' }, content(column))));
  return rows.length > 0 && el('table', {},
    el('thead', {}, line('th', ({ name }) => name)),
    el('tbody', {}, rows.map((row) => line('td', ({ cell }) => cell(row)))));
}

export const LATE_BY = {
  name: 'Late by',
  numeric: true,
  cell: ({ lateness, planned, finish }) => lateness > 0
    && el('span', { class: 'bad' }, (planned === false || finish === null) && 'at least ', duration(lateness)),
};
