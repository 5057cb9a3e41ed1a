import { ask } from './server.js';

async function load() {
  for (;;) {
    const desk = await ask('/panel/desk');
    if (!desk.error) return desk;
    await new Promise(resolve => setTimeout(resolve, 1000));
  }
}

/** What there is to see and work. It does not change while a server runs. */
export const railway = await load();

export const items = new Map(railway.items.map(item => [item.path, item]));

export const title = item => `${item.kind} ${item.name}`;

export const placeName = id => railway.locations.find(each => each.id === id)?.name ?? id;

const levers = new Map();
for (const item of railway.items.filter(each => each.paint)) {
  for (const path of item.works) levers.set(path, [...levers.get(path) ?? [], item]);
}

export const leversOf = item => levers.get(item.path) ?? [];

const byTitle = Map.groupBy(railway.items, title);
const longestFirst = [...byTitle.keys()].sort((one, other) => other.length - one.length);

/** The paths of the items that some reasons name, and of what those work. The subject is the one being explained. */
export function mentioned(reasons, subject) {
  const found = new Set();
  for (let reason of reasons) {
    for (const name of longestFirst) {
      for (let at; (at = reason.indexOf(name)) >= 0;) {
        const rest = reason.slice(at + name.length);
        const namesakes = byTitle.get(name);
        const item = namesakes.find(each => rest.startsWith(` at ${each.location}`)) ?? namesakes.find(each => each.location === subject?.location) ?? namesakes[0];
        if (item !== subject && !/^\.?\w/.test(rest)) [item.path, ...item.works].forEach(path => found.add(path));
        reason = `${reason.slice(0, at)}\n${rest}`;
      }
    }
  }
  return found;
}
