import { send } from './commands.js';
import { select, selected } from './details.js';
import { Diagram } from './diagram.js';
import { $, make, set } from './dom.js';
import { explains, say } from './messages.js';
import { items, leversOf, railway, title } from './railway.js';
import { onPaint, repaint } from './scene.js';

// Below the smallest scale, names cannot be read, so the diagram scrolls instead.
const [Smallest, Largest] = [0.78, 1.6];
const Arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const Margin = 80;

const [main, mimic] = [$('main'), $('#mimic')];
let diagrams = [];
let isOverview = false;
let entrance = null;
let showing = 0;

/** Shows one location, or with none the whole line. */
export async function showMimic(location) {
  const turn = ++showing;
  const places = railway.locations.filter(each => !location || each.id === location);
  const loaded = await Promise.all(places.map(place => Diagram.load(place.id)));
  if (turn !== showing) return;
  [diagrams, isOverview, entrance] = [loaded.filter(each => each), !location, null];
  set(mimic, 'data-at', location ?? '');
  mimic.replaceChildren(...location
    ? [loaded[0] ? operable(loaded[0]) : make('p', {}, 'There is no diagram of this location.')]
    : places.map((place, index) => card(place, loaded[index])));
  fit();
  repaint();
}

export function abandonRoute() {
  entrance = null;
  repaint();
}

function card(place, diagram) {
  if (diagram) set(diagram.svg, 'aria-hidden', 'true');
  return make('a', { class: 'card', href: `#${encodeURIComponent(place.id)}` }, make('h2', {}, place.name), diagram?.svg);
}

function fit() {
  main.style.removeProperty('--mimic-height');
  const [width, height] = [mimic.offsetWidth - 12, mimic.offsetHeight - 4];
  if (!isOverview) {
    for (const diagram of diagrams) {
      const [across, down] = [width / diagram.width, height / diagram.height];
      diagram.resize(Math.max(Smallest, across < Smallest ? Math.min(1, 0.97 * down) : Math.min(Largest, across, down)));
    }

    // The desk gets whatever height the diagram does not need.
    main.style.setProperty('--mimic-height', `${Math.min(height + 4, Number(diagrams[0]?.svg.getAttribute('height') ?? 0) + Margin)}px`);
    return;
  }

  for (let scale = 1; scale > 0.28; scale *= 0.93) {
    for (const diagram of diagrams) {
      const its = Math.min(scale, (width - 40) / diagram.width);
      diagram.resize(its);
      set(diagram.svg, 'data-small', its < Smallest);
    }
    if (mimic.scrollHeight <= mimic.clientHeight) return;
  }
}

/** The diagram is one stop for Tab, and the arrow keys move about in it. */
function operable(diagram) {
  const tracks = [...diagram.groups.values()].filter(group => group.dataset.berth);
  const leftmost = tracks.reduce((one, other) => parseFloat(other.dataset.berth) < parseFloat(one.dataset.berth) ? other : one);
  for (const [path, group] of diagram.groups) {
    const item = items.get(path);
    set(group, 'role', 'button');
    set(group, 'tabindex', group === leftmost ? 0 : -1);
    explains(group, item);
    group.addEventListener('click', () => press(item));
    group.addEventListener('contextmenu', event => pull(item, event));
    group.addEventListener('focus', () => diagram.groups.forEach(each => set(each, 'tabindex', each === group ? 0 : -1)));
    group.addEventListener('keydown', event => {
      if (event.key === 'Delete' || event.key === 'Backspace') return pull(item, event);
      if (event.key in Arrows) nearest(diagram, group, Arrows[event.key])?.focus();
      else if (event.key === 'Enter' || event.key === ' ') press(item);
      else return;
      event.preventDefault();
    });
  }
  for (const note of diagram.svg.querySelectorAll('[data-leads]')) note.addEventListener('click', () => location.assign(`#${encodeURIComponent(note.dataset.leads)}`));
  return diagram.svg;
}

/** Left and right go through everything in order, so nothing is out of reach. Up and down go to what is nearest. */
function nearest(diagram, from, [across, down]) {
  const centres = [...diagram.groups.values()].map(group => {
    const box = $('.halo', group).getBoundingClientRect();
    return { group, x: box.x + box.width / 2, y: box.y + box.height / 2 };
  }).sort((one, other) => one.x - other.x);
  const index = centres.findIndex(each => each.group === from);
  if (across) return centres[index + across]?.group;
  const distance = each => Math.hypot(2 * (each.x - centres[index].x), each.y - centres[index].y);
  return centres.filter(each => (each.y - centres[index].y) * down > 1).sort((one, other) => distance(one) - distance(other))[0]?.group;
}

const routesFrom = item => leversOf(item).length > 0 ? [] : item.orders.filter(order => order.exit);

function press(item) {
  const route = entrance && routesFrom(entrance).find(order => order.exit === item.path);
  if (route) {
    send(route.command, entrance);
    return abandonRoute();
  }

  entrance = item !== entrance && routesFrom(item).length > 0 ? item : null;
  select(item);
  if (entrance) say('hint', `From ${title(item)}: press a ringed exit, or choose one under Details. Esc leaves it.`);
}

function pull(item, event) {
  const cancel = item.orders.find(order => order.verb === 'cancel');
  if (!cancel) return;
  event.preventDefault();
  send(cancel.command, item);
  abandonRoute();
}

onPaint(() => {
  const exits = new Set(entrance ? routesFrom(entrance).map(order => order.exit) : []);
  for (const diagram of diagrams) {
    diagram.paint();
    for (const [path, group] of isOverview ? [] : diagram.groups) {
      set(group, 'data-exit', exits.has(path));
      set(group, 'data-selected', selected()?.path === path);
    }
  }
});

new ResizeObserver(fit).observe(main);
