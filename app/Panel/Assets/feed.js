import { railway } from './railway.js';
import { apply, showLive } from './scene.js';
import { ask, request } from './server.js';

// The server reads the railway at least four times a second. A reading older than this is not shown, however lately it arrived.
const Stale = 1500;
const GiveUp = 4000;
const Retry = 500;
const FirstReading = 500;

// Lets the server's clock run a little slower than this one without every reading seeming late.
const Drift = 0.001;

let connection;

/** Keeps the live scene up to date for as long as the page is open. */
export async function follow() {
  // A hidden page's timers are slowed, so it could not keep watch. It would also use up one of the browser's few connections.
  document.addEventListener('visibilitychange', () => document.hidden && connection?.abort());
  for (let isFirst = true; ; isFirst = false) {
    if (!document.hidden) await connect(isFirst);
    await new Promise(resolve => setTimeout(resolve, Retry));
  }
}

async function connect(isFirst) {
  const own = connection = new AbortController();
  const values = new Map();
  let [quickest, heard, isShown] = [Infinity, performance.now(), false];
  let doubting;
  let ending = setTimeout(() => own.abort(), 5 * GiveUp);
  const doubt = () => {
    isShown = false;
    showLive(null);
  };

  try {
    if (!isFirst) await reloadIfChanged(own.signal);
    const asked = performance.now();
    for await (const { taken, changes } of messages(await request('/panel/scenes', { signal: own.signal }))) {
      const now = performance.now();
      if (quickest === Infinity) {
        // Nothing says how old the first reading is, except that it was taken after it was asked for.
        if (now - asked > 2 * FirstReading) return;
        quickest = asked + FirstReading - taken;
      }

      quickest = Math.min(quickest + (now - heard) * Drift, now - taken);
      heard = now;
      apply(values, changes);
      const age = now - taken - quickest;
      if (age >= Stale) continue;
      clearTimeout(doubting);
      clearTimeout(ending);
      doubting = setTimeout(doubt, Stale - age);
      ending = setTimeout(() => own.abort(), GiveUp);
      if (!isShown || Object.keys(changes).length > 0) showLive(values);
      isShown = true;
    }
  } catch (error) {
    if (!own.signal.aborted) console.info('The connection has ended:', error);
  } finally {
    own.abort();
    clearTimeout(doubting);
    clearTimeout(ending);
    doubt();
  }
}

/** Another railway may have been started at the same address, and its states must not appear on this one's diagram. */
async function reloadIfChanged(signal) {
  const desk = await ask('/panel/desk', { signal });
  if (desk.error) throw new Error(desk.error);
  if (JSON.stringify(desk) === JSON.stringify(railway)) return;
  location.reload();
  await new Promise(() => {});
}

async function* messages(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let text = '', chunk; !(chunk = await reader.read()).done;) {
    const parts = (text + chunk.value).split('\n\n');
    text = parts.pop();
    for (const part of parts) yield JSON.parse(part.slice('data: '.length));
  }
}
