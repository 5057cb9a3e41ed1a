import { quoted, send } from './commands.js';
import { $, list, make, set } from './dom.js';
import { say } from './messages.js';
import { items, railway, title } from './railway.js';
import { onPaint, scene } from './scene.js';
import { ask, complaint } from './server.js';

const Speeds = [1, 2, 5, 10, 30];
const Driving = ['move', 'draw up', 'inch', 'reverse', 'remove'];

const option = (value, text) => make('option', { value }, text);

/** Offers the equipment of one location, or with none of them all. */
export function instructAt(location) {
  if (!railway.hasInstructor) return;
  const choices = wanted => railway.locations.filter(place => !location || place.id === location).map(place =>
    make('optgroup', { label: place.name }, railway.items.filter(item => item.location === place.id && wanted(item)).map(item => option(item.said, title(item)))));
  $('#enter').elements.signal.replaceChildren(...choices(item => item.kind === 'signal' && item.isShown));
  $('#fault').elements.what.replaceChildren(...choices(item => item.canFail));
  if (location) $('#link').elements.one.value = location;
}

function onSubmit(form, act) {
  form.addEventListener('submit', event => {
    event.preventDefault();
    act(Object.fromEntries(new FormData(form)), event.submitter?.value);
  });
}

async function hurry(speed) {
  const answer = await ask('/api/v1/speed', { method: 'PUT', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify({ speed }) });
  if (answer.error) say('refused', complaint(answer));
}

function trainRow([name, { said, state, head }]) {
  return make('li', { class: 'row' }, make('span', {}, make('b', {}, name), ` ${state} on ${items.get(head).name}`),
    make('span', {}, Driving.map(verb => make('button', { 'aria-label': `${verb} ${said}`, onclick: () => send(`${verb} ${said}`) }, verb))));
}

function fit() {
  const speeds = Speeds.filter(speed => speed <= railway.fastest).map(speed => make('button', { value: speed, onclick: () => hurry(speed) }, `×${speed}`));
  const places = () => railway.locations.map(place => option(place.id, place.name));
  $('#speeds').append(...speeds);
  set($('#speeds'), 'hidden', speeds.length < 2);
  $('#link').elements.one.append(...places());
  $('#link').elements.other.append(option('', 'everywhere'), ...places());

  onSubmit($('#enter'), async ({ train, signal, length, pace }) => {
    if (!await send(`train ${quoted(train)} enters at ${signal} length ${length} ${pace}`)) return;
    $('#enter').elements.train.value = train.replace(/\d+$/, number => Number(number) + 1);
  });
  onSubmit($('#fault'), ({ what }, verb) => send(`${verb} ${what}`));
  onSubmit($('#link'), ({ one, other }, verb) => send(`${verb} link ${quoted(one)}${other && ` to ${quoted(other)}`}`));
  onPaint(() => {
    list($('#trains'), scene.all('train'), trainRow);
    speeds.forEach(button => set(button, 'aria-pressed', String(Number(button.value) === scene.get('speed'))));
  });
}

if (railway.hasInstructor) fit();
else $('#instructor').remove();
