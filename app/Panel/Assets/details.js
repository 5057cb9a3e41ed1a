import { draft, orderButton, paintOrders, send } from './commands.js';
import { $, make, write } from './dom.js';
import { leversOf, placeName, railway, title } from './railway.js';
import { onPaint, repaint, scene } from './scene.js';
import { showTab } from './tabs.js';

const details = $('#details');
let chosen = null;

export const selected = () => chosen;

/** Shows all that can be done to an item, or with none how to begin. */
export function select(item, { quietly = false } = {}) {
  chosen = item;
  details.replaceChildren(...item ? about(item).filter(part => part) : [guide()]);
  if (item && !quietly) showTab('details');
  repaint();
}

function about(item) {
  const plain = (label, command) => make('button', { onclick: () => send(command, item) }, label);
  const hasExits = item.orders.some(order => order.exit);
  const orders = item.orders.filter(order => !(hasExits && order.verb === 'set' && !order.argument));
  const trials = [...item.kind === 'track' ? ['occupy', 'clear'] : [], ...item.canFail ? ['fail', 'repair'] : [], ...item.actor ? ['restart'] : []];
  return [
    make('h2', {}, `${title(item)} `, make('span', { class: 'state' })),
    make('div', { class: 'row' },
      orders.map(order => orderButton(item, order, `${order.verb} ${order.exit ? 'to ' : ''}${order.argument}`)),
      orders.some(order => order.verb === 'block') && make('button', { onclick: () => draft(`block ${item.said} because `) }, 'block with a reason'),
      leversOf(item).map(lever => lever.orders.filter(order => ['normal', 'reverse'].includes(order.verb)).map(order => orderButton(lever, order, `${order.verb} ${title(lever)}`)))),
    railway.hasInstructor && trials.length > 0 && make('div', { class: 'row' }, 'Instructor', trials.map(verb => plain(verb, `${verb} ${item.said}`))),
    make('p', {}, [placeName(item.location), item.description].filter(part => part).join(': ')),
    item.source && make('p', {}, `Source: ${item.source}`),
    item.assumed && make('p', {}, `Assumed: ${item.assumed}`),
  ];
}

function guide() {
  return make('ul', { class: 'guide' }, [
    ['Levers.', 'Click one to throw it. Point at a padlock to see what holds it.'],
    ['Routes.', 'On a panel, click a signal and then its exit. Right-click cancels.'],
    railway.hasInstructor && ['Trains.', 'Start one under Instructor.'],
    ['Track.', 'Solid white is a route, red blocks are a train, violet dots are unknown.'],
    ['Signals.', 'The bar is level for stop, slanted for caution and upright for clear.'],
    ['Keyboard.', 'Tab to the diagram, then arrows, Enter and Delete.'],
  ].filter(line => line).map(([heading, text]) => make('li', {}, make('b', {}, heading), ` ${text}`)));
}

onPaint(() => {
  if (chosen?.isShown) write($('.state', details), [scene.state(chosen.path), scene.get(`mark:${chosen.path}`)].filter(part => part).join(', '));
  paintOrders(details);
});
