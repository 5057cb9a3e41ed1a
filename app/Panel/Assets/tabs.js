import { $, make, set } from './dom.js';

const tabs = new Map();

/** Gives each section of the side panel a tab. A section hears "show" when it is chosen. */
export function makeTabs() {
  for (const section of document.querySelectorAll('aside > section')) {
    set(section, 'role', 'tabpanel');
    set(section, 'tabindex', 0);
    tabs.set(section.id, make('button', { role: 'tab', 'aria-controls': section.id, onclick: () => showTab(section.id) }, section.ariaLabel));
  }
  $('[role=tablist]').append(...tabs.values());
  $('[role=tablist]').addEventListener('keydown', event => {
    const all = [...tabs.values()];
    const next = all.at((all.indexOf(event.target) + ({ ArrowLeft: -1, ArrowRight: 1 }[event.key] ?? 0)) % all.length);
    if (next === event.target) return;
    next.focus();
    next.click();
  });
  showTab('details');
}

export function showTab(chosen) {
  for (const [id, tab] of tabs) {
    set(tab, 'aria-selected', String(id === chosen));
    set(tab, 'tabindex', id === chosen ? 0 : -1);
    set($(`#${id}`), 'hidden', id !== chosen);
  }
  set(document.body, 'data-tab', chosen);
  $(`#${chosen}`).dispatchEvent(new Event('show'));
}
