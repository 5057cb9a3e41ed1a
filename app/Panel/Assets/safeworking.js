import { quoted, send, spoken } from './commands.js';
import { $, list, make, set } from './dom.js';
import { items, placeName, railway, title } from './railway.js';
import { onPaint, scene } from './scene.js';

const Blockable = ['signal', 'points', 'release', 'section'];
const Limits = ['signal', 'points', 'track'];

const areas = new Map(railway.areas.map(area => [area.path, area]));

/** Offers one location's equipment first. A worksite may reach into the next, so the others follow. */
export function protectAt(location) {
  const choices = kinds => railway.locations.toSorted((one, other) => (other.id === location) - (one.id === location)).map(place =>
    make('optgroup', { label: place.name }, railway.items.filter(item => item.location === place.id && kinds.includes(item.kind)).map(item => make('option', { value: item.said }, title(item)))));
  $('#request').elements.from.replaceChildren(...choices(Limits));
  $('#request').elements.to.replaceChildren(...choices(Limits));
  $('#block').elements.what.replaceChildren(...choices(Blockable));
}

function button(label, command) {
  return make('button', { 'aria-label': spoken(command), onclick: () => send(command) }, label);
}

function authorityRow({ item: path, key, detail, state }) {
  const area = items.get(path);
  const said = `authority ${quoted(key)} in ${area.said}`;
  const names = areas.get(path).confirmations;
  const choice = make('select', { 'aria-label': `What to confirm for authority ${key}` }, names.map(name => make('option', {}, name)));
  return make('li', { 'data-state': state },
    make('p', {}, make('b', {}, `${key}: ${state}`), ` in ${title(area)}`),
    make('p', {}, detail),
    make('div', { class: 'row' },
      state === 'requested' && button('Issue', `issue ${said}`),
      button('Give up', `give up ${said}`),
      names.length > 0 && [choice, make('button', { 'aria-label': `confirm for authority ${key}`, onclick: () => send(`confirm ${choice.value} for ${said}`) }, 'Confirm')]));
}

function blockRow({ item: path, key, detail }) {
  const item = items.get(path);
  return make('li', { class: 'row' },
    make('span', {}, make('b', {}, title(item)), ` at ${placeName(item.location)}, by ${key}${detail && `: ${detail}`}`),
    button('Lift', `unblock ${item.said} by ${quoted(key)}`));
}

function show(element, notes, row, none) {
  const isKnown = scene.isLive || scene.isReplay;
  list(element, notes.length > 0 ? notes : [isKnown ? none : 'Nothing is known.'], each => typeof each === 'string' ? make('li', {}, each) : row(each));
}

function onSubmit(form, command) {
  form.addEventListener('submit', event => {
    event.preventDefault();
    send(command(Object.fromEntries(new FormData(form))));
  });
}

onPaint(() => {
  const notes = scene.all('note').map(([, note]) => note);
  show($('#authorities'), notes.filter(note => areas.has(note.item)), authorityRow, 'None is shown by the locations that are in contact.');
  show($('#blocks'), notes.filter(note => Blockable.includes(items.get(note.item).kind)), blockRow, 'None is shown by the locations that are in contact.');
});

$('#request').elements.kind.append(...[...new Set(railway.areas.flatMap(area => area.kinds))].map(kind => make('option', {}, kind)));
set($('#request'), 'hidden', areas.size === 0);
onSubmit($('#request'), ({ kind, number, holder, from, to }) => `request ${kind} ${quoted(number)} for ${quoted(holder)} between ${from} and ${to}`);
onSubmit($('#block'), ({ what, holder, reason }) => `block ${what} by ${quoted(holder)}${reason && ` because ${quoted(reason)}`}`);
