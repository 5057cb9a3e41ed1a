import { $, make, set } from './dom.js';
import { items, mentioned } from './railway.js';
import { onPaint, repaint, scene } from './scene.js';
import { ask } from './server.js';

// The line under the diagram gives the last outcome, or what holds the control that is being pointed at.

const nothing = { tone: 'hint', heading: '', lines: [], blamed: new Set() };
let outcome = nothing;
let preview = null;
let pointedAt = null;
let isAsking = false;
let isOutdated = false;

/** Whether the message on show names an item as being in the way. */
export const isBlamed = path => (preview ?? outcome).blamed.has(path);

/** @param tone "hint", "done", "held" or "refused". */
export function say(tone, heading, lines = [], subject = undefined) {
  outcome = { tone, heading, lines, blamed: mentioned(lines, subject) };
  [preview, pointedAt] = [null, null];
  show();
}

/** Makes an element explain, under the pointer or the focus, what stands in the way of its order or holds its signal at stop. */
export function explains(element, item, orderOf = () => undefined) {
  const point = target => {
    pointedAt = target;
    explain();
  };
  for (const event of ['pointerenter', 'focus']) element.addEventListener(event, () => point({ element, item, orderOf }));
  for (const event of ['pointerleave', 'blur']) element.addEventListener(event, () => pointedAt?.element === element && point(null));
  return element;
}

async function reasonsFor({ item, orderOf }) {
  const why = of => ask(`/panel/why?item=${encodeURIComponent(of.path)}`);
  const order = orderOf();
  if (order && scene.standing(order) === 'locked') {
    return ['Locked.', (await why(item)).orders?.find(each => each.command === order.command)?.reasons ?? []];
  }

  const signals = [item, ...item.works.map(path => items.get(path))].filter(each => each?.kind === 'signal' && scene.state(each.path) === 'stop');
  const isAsked = !item.paint || scene.state(item.path) === 'reverse';
  return ['Held at stop.', isAsked ? (await Promise.all(signals.map(why))).flatMap(answer => answer.held ?? []) : []];
}

/** One question is out at a time, however fast the railway changes. */
async function explain() {
  isOutdated = isAsking;
  if (isAsking) return;
  isAsking = true;
  const asked = pointedAt;
  const [heading, lines] = asked && scene.isLive ? await reasonsFor(asked) : ['', []];
  const before = preview;
  preview = asked === pointedAt && lines.length > 0 ? { tone: 'held', heading, lines, blamed: mentioned(lines, asked.item) } : null;
  if (String(before?.lines) !== String(preview?.lines)) show();
  isAsking = false;
  if (isOutdated) await explain();
}

/** Reasons often begin alike, as in "lever 10 is locked normal: ", and that need be said only once. */
function abridged(line, before = '') {
  const heading = line.slice(0, line.indexOf(': ') + 2);
  return heading.length > 2 && before.startsWith(heading) ? line.slice(heading.length) : line;
}

function show() {
  const { tone, heading, lines } = preview ?? outcome;
  set($('#message'), 'data-tone', tone);
  $('#message').replaceChildren(make('strong', {}, heading), ...lines.map((line, index) => make('span', {}, ` ${abridged(line, lines[index - 1])}`)));
  repaint();
}

onPaint(() => pointedAt && explain());
