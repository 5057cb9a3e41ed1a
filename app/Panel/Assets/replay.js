import { $, clock, make, set } from './dom.js';
import { say } from './messages.js';
import { apply, showReplay } from './scene.js';
import { ask, complaint } from './server.js';

const [form, position] = [$('#load'), $('#position')];
let steps = [];

function goTo(wanted) {
  const index = position.value = Math.max(0, Math.min(steps.length - 1, wanted));
  const [step, sofar] = [steps[index], steps.slice(0, index + 1)];
  const place = (sofar.findLast(each => each.location) ?? steps.find(each => each.location))?.location;
  showReplay(sofar.reduce((values, each) => apply(values, each.changes), new Map()));

  // Those who chose the overview stay there, and can see it all. Others are taken to where the step happens.
  if (place && (location.hash.length > 1 || index === 0)) history.replaceState(null, '', `#${encodeURIComponent(place)}`);
  dispatchEvent(new HashChangeEvent('hashchange'));
  [...$('#steps').children].forEach((row, number) => set(row, 'aria-current', number === index && 'step'));
  $('#steps').children[index].scrollIntoView({ block: 'nearest' });
  say(step.findings.length > 0 ? 'refused' : 'hint', `Step ${index} of ${steps.length - 1}, at ${clock(step.seconds)}: ${step.text}`, [...step.findings, ...step.reasons], { location: place });
}

function showPlayer(isShown) {
  set(form, 'hidden', isShown);
  set($('#player'), 'hidden', !isShown);
  (isShown ? $('#forward') : form.elements.text).focus();
}

form.addEventListener('submit', async event => {
  event.preventDefault();
  say('hint', 'Playing the scenario.');
  const answer = await ask('/panel/replay', { method: 'POST', body: form.elements.text.value });
  if (answer.error) return say('refused', complaint(answer));
  steps = answer;
  position.max = steps.length - 1;
  $('#steps').replaceChildren(...steps.map((step, index) =>
    make('li', { class: step.findings.length > 0 ? 'urgent' : null, onclick: () => goTo(index) }, step.text, step.findings.length > 0 && ' (goes wrong)')));
  showPlayer(true);
  goTo(0);
});

$('[type=file]', form).addEventListener('change', async ({ target }) => {
  if (target.files.length === 0) return;
  form.elements.text.value = await target.files[0].text();
  target.value = '';
  form.requestSubmit();
});

position.addEventListener('input', () => goTo(position.valueAsNumber));
$('#back').addEventListener('click', () => goTo(position.valueAsNumber - 1));
$('#forward').addEventListener('click', () => goTo(position.valueAsNumber + 1));
$('#leave').addEventListener('click', () => {
  showReplay(null);
  showPlayer(false);
  say('hint', 'This is the live railway.');
});
