import { $, make, set } from './dom.js';
import { explains, say } from './messages.js';
import { railway } from './railway.js';
import { scene } from './scene.js';
import { ask, complaint } from './server.js';

const MostSuggestions = 30;
let here;

/** Sends a command, says what came of it, and gives whether it was carried out. The interlocking decides, even if the panel shows it as locked. */
export async function send(command, subject = { location: here }) {
  if (scene.isReplay) {
    say('refused', 'This is a replay.', ['Return to live to work the railway.']);
    return false;
  }

  say('hint', `Sending: ${command}`);
  const answer = await ask('/api/v1/commands', { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify({ at: here, command }) });
  if (answer.outcome === 'accepted') say('done', `Done: ${answer.command}`);
  else if (answer.outcome === 'refused') say('refused', `Refused: ${answer.command}.`, answer.reasons, subject);
  else if (answer.isUnanswered || answer.outcome === 'unavailable') say('refused', `Not confirmed: ${command}.`, [...answer.reasons ?? [], 'It may still have been carried out.']);
  else say('refused', `Not done: ${answer.error ? complaint(answer) : answer.reasons.join(' ')}`);
  return answer.outcome === 'accepted';
}

/** Any text as one word of a command. */
export const quoted = text => `"${text.replaceAll('"', '""')}"`;

/** A command as it is read aloud: without the quotes round its words, but with those that are part of them. */
export const spoken = command => command.replace(/"((?:[^"]|"")*)"/g, (_, text) => text.replaceAll('""', '"'));

export function orderButton(item, order, label = order.argument || order.verb) {
  const button = make('button', { 'data-order': order.command, 'aria-label': spoken(order.command) }, label);
  if (order.hold > 0) whenHeld(button, order, () => send(order.command, item));
  else button.addEventListener('click', () => send(order.command, item));
  return explains(button, item, () => order);
}

export function paintOrders(within) {
  for (const button of within.querySelectorAll('[data-order]')) {
    const standing = scene.get(`order:${button.dataset.order}`);
    set(button, 'data-standing', standing);
    set(button, 'aria-description', standing === 'done' ? 'already so' : standing);
  }
}

/** A command has to say how long a press lasts, so it is sent only when the button has been held for that long. */
function whenHeld(button, order, act) {
  let timer = null;
  const begin = () => {
    set(button, 'data-held', true);
    timer ??= setTimeout(() => {
      timer = null;
      act();
    }, order.hold * 1000);
  };
  const end = () => {
    set(button, 'data-held', false);
    if (timer !== null) say('hint', `Nothing was sent. Hold the button for ${order.hold} s.`);
    clearTimeout(timer);
    timer = null;
  };
  const isPress = event => [' ', 'Enter'].includes(event.key);
  button.classList.add('holds');
  button.style.setProperty('--hold', `${order.hold}s`);
  button.textContent = `hold ${order.hold} s`;
  button.addEventListener('pointerdown', event => event.button === 0 && begin());
  button.addEventListener('keydown', event => isPress(event) && !event.repeat && begin());
  button.addEventListener('keyup', event => isPress(event) && end());
  for (const event of ['pointerup', 'pointerleave', 'pointercancel', 'blur']) button.addEventListener(event, end);
}

/** Starts a command for the person to finish. */
export function draft(beginning) {
  $('#command').value = beginning;
  $('#command').focus();
}

export function commandAt(location) {
  here = location;
}

function suggest() {
  const words = $('#command').value.toLowerCase().split(' ');
  const nearestFirst = railway.items.toSorted((one, other) => (other.location === here) - (one.location === here));
  const known = [...nearestFirst.flatMap(item => item.orders.map(order => order.command)), ...railway.forms];
  const fitting = known.filter(command => words.every(word => command.toLowerCase().includes(word)));
  $('#suggestions').replaceChildren(...fitting.slice(0, MostSuggestions).map(value => make('option', { value })));
}

$('#command').addEventListener('input', suggest);
$('#prompt').addEventListener('submit', async event => {
  event.preventDefault();
  const typed = $('#command').value;
  if (await send(typed) && $('#command').value === typed) $('#command').value = '';
});
