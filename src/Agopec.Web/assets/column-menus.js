// Menus in which the user says which column of a table holds what.

import { element } from './dom.js';

/**
 * A menu for each role. Until one is used, the server finds that column by itself.
 * @param {string} file
 * @param {string[]} headings
 * @param {string[]} roles
 */
export function columnMenus(file, headings, roles) {
  const menus = roles.map(role => {
    const options = [...headings, ...(['name', 'count'].includes(role) ? ['none'] : [])].map(heading =>
      element('option', {}, heading),
    );
    const menu = element(
      'select',
      { 'data-role': role, 'aria-label': `The column of ${file} that holds the ${role}` },
      element('option', { value: '' }, 'as found'),
      ...options,
    );
    return element('label', {}, role, menu);
  });
  return element('div', { class: 'columns' }, ...(headings.length ? menus : []));
}

/** @param {Element} parent */
function menusIn(parent) {
  return [...parent.querySelectorAll('select[data-role]')].filter(menu => menu instanceof HTMLSelectElement);
}

/**
 * The columns that are chosen, by their roles; null if none is.
 * @param {Element} parent
 * @returns {Columns}
 */
export function chosenColumns(parent) {
  const chosen = menusIn(parent).filter(menu => menu.value);
  return chosen.length ? Object.fromEntries(chosen.map(menu => [menu.dataset.role, menu.value])) : null;
}

/**
 * @param {Element} parent
 * @param {Columns | undefined} columns
 */
export function chooseColumns(parent, columns) {
  for (const menu of menusIn(parent)) menu.value = columns?.[menu.dataset.role ?? ''] ?? '';
}

/**
 * The same choice in a terminal.
 * @param {Columns} columns
 */
export function columnFlags(columns) {
  return columns
    ? [
        '--columns',
        Object.entries(columns)
          .map(entry => entry.join('='))
          .join(','),
      ]
    : [];
}
