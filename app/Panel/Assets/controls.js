import { orderButton, paintOrders, send } from './commands.js';
import { select } from './details.js';
import { $, clock, list, make, set, write } from './dom.js';
import { explains, isBlamed } from './messages.js';
import { items, placeName, railway, title } from './railway.js';
import { onPaint, scene } from './scene.js';

// The diagram shows these, and Details gives their orders.
const Drawn = ['track', 'route', 'signal', 'points', 'crossing', 'bells', 'box', 'blocking', 'worksite', 'authority'];

// Nobody works these, so they go last. They help to explain what the rest is doing.
const Internal = ['latch', 'timer', 'window', 'period'];

// These are for work on the equipment, and are too rare to take up room on the desk.
const Seldom = ['book out', 'book in', 'wind', 'block', 'unblock'];

const Positions = ['normal', 'centre', 'reverse'];

const routes = railway.items.filter(item => item.kind === 'route');
let here;
let painters = [];

/** Lays out the levers, keys, switches, buttons and lamps of a location, each with the box or frame that it is in. */
export function showControls(location) {
  [here, painters] = [location, []];
  const own = railway.items.filter(item => item.location === location && item.isShown);
  const onDesk = own.filter(item => !Drawn.includes(item.kind) || item.orders.some(order => order.verb === 'call'));
  const groups = [...Map.groupBy(onDesk, homeOf)].sort(([one], [other]) => rank(one) - rank(other));
  $('#controls').replaceChildren(...groups.map(([home, members]) => group(home, members)));
}

function homeOf(item) {
  const actor = items.get(item.actor);
  if (Internal.includes(item.kind)) return 'internal';
  return item.kind === 'points' ? 'points keys' : actor.kind === 'box' ? 'box' : ['frame', 'crossing'].includes(actor.kind) ? title(actor) : 'lineside';
}

const rank = home => ['box', 'points', 'lineside', 'frame', 'crossing', 'internal'].indexOf(home.split(' ')[0]);

function group(home, members) {
  const levers = members.filter(item => item.paint).sort((one, other) => one.name.localeCompare(other.name, 'en', { numeric: true }));
  const tiles = members.filter(item => !item.paint || item.orders.length > 2);
  return make('section', { class: 'group', 'aria-label': home },
    make('h2', {}, home),
    tiles.length > 0 && make('div', { class: 'shelf' }, tiles.map(item => tile(item, home))),
    levers.length > 0 && make('div', { class: 'frame' }, levers.map(lever)));
}

function tile(item, home) {
  const state = make('span', { class: 'state' });
  const orders = item.orders.filter(order => item.kind === 'points' ? order.verb === 'call' : !Seldom.includes(order.verb) && !(item.paint && ['normal', 'reverse'].includes(order.verb)));
  orders.sort((one, other) => Positions.indexOf(one.argument || one.verb) - Positions.indexOf(other.argument || other.verb));
  const prefix = `${home.replace(/^crossing /, '')} `;
  const name = ['lamp', 'button'].includes(item.kind) ? item.name : title(item);
  const element = make('div', { class: 'tile', 'data-item': item.path, 'data-kind': item.kind },
    make('button', { class: 'legend', 'aria-label': `About ${title(item)}`, onclick: () => select(item) }, home.startsWith('crossing') ? name.replace(prefix, '') : name),
    make('div', {}, state, orders.map(order => orderButton(item, order))));
  painters.push(() => {
    paintItem(element, item);
    write(state, [scene.state(item.path), scene.get(`mark:${item.path}`)].filter(part => part).join(', '));
  });
  return element;
}

function lever(item) {
  const move = () => item.orders.find(order => order.verb === (scene.state(item.path) === 'reverse' ? 'normal' : 'reverse'));
  const worked = item.works.map(path => items.get(path));
  const duty = { brown: 'acc', white: 'spare' }[item.paint] ?? (worked[0]?.kind === 'signal' ? worked[0].name : worked[0]?.kind === 'points' ? 'pts' : 'lock');
  const position = make('span', { class: 'position' });
  const button = make('button', { class: 'lever', 'data-item': item.path, 'data-paint': item.paint, title: item.description },
    make('span', { class: 'quadrant' }, make('span', { class: 'handle' }, make('span', { class: 'plate' }, item.name))),
    make('span', { class: 'duty' }, duty),
    position);
  button.addEventListener('click', () => {
    select(item, { quietly: true });
    send(move().command, item);
  });
  painters.push(() => {
    const [state, standing, mark] = [scene.state(item.path), scene.standing(move()), scene.get(`mark:${item.path}`)];
    paintItem(button, item);
    set(button, 'data-standing', standing);
    set(button, 'aria-label', [title(item), state, standing, mark].filter(part => part).join(', '));
    write(position, { normal: 'N', reverse: 'R' }[state] ?? '?');
  });
  return explains(button, item, move);
}

function paintItem(element, item) {
  set(element, 'data-state', scene.state(item.path));
  set(element, 'data-mark', scene.get(`mark:${item.path}`));
  set(element, 'data-blamed', isBlamed(item.path));
}

function timerRow({ item: path, name, left, lasts }) {
  const item = items.get(path);
  const subject = [!here && placeName(item.location), ['signal', 'points', 'crossing'].includes(item.kind) && title(item)].filter(part => part).join(', ');
  return make('li', {}, make('progress', { max: lasts, value: left, 'aria-hidden': 'true' }), make('b', {}, clock(left)), subject ? ` ${subject}: ${name}` : ` ${name}`);
}

/** Blocks, staffs and authorities, with their holders. An authority may reach any location, so every one is listed. */
function notes() {
  return scene.all('note').map(([, note]) => [items.get(note.item), note.text])
    .filter(([item]) => !here || item.location === here || item.kind === 'area')
    .map(([item, text]) => [item.location !== here && item.location, `${title(item)}, ${item.kind === 'area' ? 'authority' : item.kind === 'staff' ? 'held by' : 'blocked by'} ${text}`]);
}

/** With the whole line on show there are no controls, so the desk lists what is going on and where. */
function summary() {
  const isAsked = route => !['free', 'unknown'].includes(scene.state(route.path)) && items.get(route.actor).orders.some(order => order.exit);
  const lines = [
    ...scene.all('train').map(([name, train]) => [items.get(train.head).location, `train ${name} is ${train.state} on ${items.get(train.head).name}`]),
    ...routes.filter(isAsked).map(route => [route.location, `${title(route)} is ${scene.state(route.path)}`]),
  ];
  return lines.length > 0 ? lines : [[null, scene.isLive || scene.isReplay ? 'There are no trains, and no route has been asked for.' : 'Nothing is known.']];
}

const summaryRow = ([place, text]) => make('li', {}, place && [make('a', { href: `#${encodeURIComponent(place)}` }, placeName(place)), ': '], text);

onPaint(() => {
  list($('#summary'), [...notes(), ...here ? [] : summary()], summaryRow);
  painters.forEach(paint => paint());
  paintOrders($('#controls'));
  list($('#timers'), scene.all('timer').map(([, timer]) => timer).filter(timer => !here || items.get(timer.item).location === here), timerRow);
});
