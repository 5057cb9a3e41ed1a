import { orderButton } from './commands.js';
import { $, list, make, set, write } from './dom.js';
import { placeName, railway, title } from './railway.js';
import { onPaint, scene } from './scene.js';
import { showTab } from './tabs.js';

const alarms = railway.items.filter(item => item.kind === 'alarm');
const shown = railway.items.filter(item => item.isShown);

function row({ text, index, isUrgent }) {
  const alarm = alarms[index];
  return make('p', { class: isUrgent ? 'urgent' : null }, `${text} `, alarm && isUrgent && alarm.orders.map(order => orderButton(alarm, order)));
}

onPaint(() => {
  const say = item => `${placeName(item.location)}: ${title(item)}, ${scene.state(item.path)}`;
  const raised = alarms.map((alarm, index) => ({ text: say(alarm), index, state: scene.state(alarm.path) })).filter(each => each.state !== 'quiet');
  const rows = [
    ...raised.map(each => ({ ...each, isUrgent: each.state === 'sounding' })).sort((one, other) => other.isUrgent - one.isUrgent),
    ...shown.filter(item => ['failed', 'tripped'].includes(scene.state(item.path))).map(item => ({ text: say(item) })),
    ...scene.all('incident').reverse().map(([, text]) => ({ text: `Accident: ${text}` })),
  ];
  list($('#alarms'), rows.length > 0 ? rows : [{ text: scene.isLive || scene.isReplay ? 'There are no alarms, failures or accidents.' : 'Nothing is known.' }], row);

  const sounding = rows.filter(each => each.isUrgent);
  const known = rows.filter(each => each.state !== 'unknown');
  set($('#alarm'), 'hidden', known.length === 0);
  set($('#alarm'), 'data-sounding', sounding.length > 0);
  write($('#alarm'), sounding.length > 0 ? `ALARM (${sounding.length})` : `Faults (${known.length})`);
});

$('#alarm').addEventListener('click', () => showTab('alarms'));
