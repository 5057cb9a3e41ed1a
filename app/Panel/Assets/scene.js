// What is on show: the live railway, or a step of a replay. Whatever a scene does not state is unknown.

const painters = new Set();
const nothing = new Map();
let live = null;
let replayed = null;

export const scene = {
  get isLive() { return !replayed && live !== null; },
  get isReplay() { return replayed !== null; },

  get: key => (replayed ?? live ?? nothing).get(key),
  state: path => scene.get(`item:${path}`) ?? 'unknown',

  /** "done", "locked", or undefined if the order would do something. */
  standing: order => scene.get(`order:${order.command}`),

  /** Each [name, value] whose key starts with a kind. */
  all: kind => [...replayed ?? live ?? nothing].filter(([key]) => key.startsWith(`${kind}:`)).map(([key, value]) => [key.slice(kind.length + 1), value]),
};

export function apply(values, changes) {
  for (const [key, value] of Object.entries(changes)) {
    if (value === null) values.delete(key);
    else values.set(key, value);
  }
  return values;
}

export function showLive(values) {
  live = values;
  repaint();
}

export function showReplay(values) {
  replayed = values;
  repaint();
}

export function onPaint(painter) {
  painters.add(painter);
}

export function repaint() {
  for (const painter of painters) painter();
}
