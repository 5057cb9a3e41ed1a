import './alarms.js';
import { commandAt } from './commands.js';
import { showControls } from './controls.js';
import { select } from './details.js';
import { $, make, set, write } from './dom.js';
import { follow } from './feed.js';
import { instructAt } from './instructor.js';
import { say } from './messages.js';
import { abandonRoute, showMimic } from './mimic.js';
import { placeName, railway } from './railway.js';
import './register.js';
import './replay.js';
import { protectAt } from './safeworking.js';
import { onPaint, scene } from './scene.js';
import { makeTabs } from './tabs.js';

const choice = $('#location');
const shownItems = Map.groupBy(railway.items.filter(item => item.isShown), item => item.location);
let here = null;
let wasLive = false;

function arrive() {
  const wanted = railway.locations.find(place => `#${encodeURIComponent(place.id)}` === location.hash)?.id;
  if (wanted === here) return;
  here = wanted;
  choice.value = here ?? '';
  document.title = `${here ? placeName(here) : railway.railway} - Tappet`;
  set(document.body, 'data-overview', !here);
  commandAt(here);
  instructAt(here);
  protectAt(here);
  showControls(here);
  showMimic(here);
  select(null);
  if (!scene.isReplay) say('hint', here ? 'Click a lever, or a signal and then its exit.' : 'Click a location to work it.');
}

function go(index) {
  const option = choice.options[index];
  if (option) location.assign(`#${encodeURIComponent(option.value)}`);
}

function condition() {
  if (scene.isReplay) return ['replay', 'REPLAY: not the live railway'];
  if (!scene.isLive) return ['unknown', 'NO CONTACT: every indication is unknown'];
  const { status, problem } = scene.get('status');
  const silent = [...shownItems].filter(([, own]) => own.every(item => scene.state(item.path) === 'unknown')).map(([place]) => placeName(place));
  if (silent.length > 0) return ['unknown', `NO CONTACT with ${silent.join(', ')}`];
  if (status !== 'working') return ['degraded', `${status.toUpperCase()}: ${problem ?? ''}`];
  return ['working', scene.get('speed') > 1 ? `Live, time ×${scene.get('speed')}` : 'Live'];
}

onPaint(() => {
  const [tone, text] = condition();
  set(document.body, 'data-condition', tone);
  set($('#status'), 'title', text);
  write($('#status'), text);

  // A diagram that could not be fetched while the server was away is asked for again.
  const hasReturned = scene.isLive && !wasLive;
  wasLive = scene.isLive;
  if (hasReturned && $('#mimic[data-at]') && !$('#mimic svg')) showMimic(here);
});

document.addEventListener('keydown', event => {
  if (event.key === 'Escape') {
    abandonRoute();
    select(null);
  } else if (event.key === '/' && !event.target.matches('input, textarea')) {
    event.preventDefault();
    $('#command').focus();
  }
});

write($('#railway'), railway.railway);
choice.append(make('option', { value: '' }, 'Whole line'), ...railway.locations.map(place => make('option', { value: place.id }, place.name)));
choice.addEventListener('change', () => go(choice.selectedIndex));
$('#previous').addEventListener('click', () => go(choice.selectedIndex - 1));
$('#next').addEventListener('click', () => go(choice.selectedIndex + 1));
addEventListener('hashchange', arrive);
makeTabs();
arrive();
follow();
