import { $, make, set } from './dom.js';
import { ask, complaint } from './server.js';

let searches = 0;

const cells = (...texts) => make('tr', {}, texts.map(text => make('td', {}, text)));

async function search(event) {
  event.preventDefault();
  const [turn, query] = [++searches, new URLSearchParams(new FormData($('#search')))];
  set($('#csv'), 'href', `/api/v1/register?format=csv&${query}`);
  const answer = await ask(`/api/v1/register?${query}`);
  if (turn !== searches) return;
  const rows = (answer.register ?? []).reverse().map(line => cells(line.time.slice(0, 19).replace('T', ' '), line.actor, `${line.subject}: ${line.value}`));
  $('#register tbody').replaceChildren(...rows.length > 0 ? rows : [cells('', '', answer.error ? complaint(answer) : 'Nothing matches.')]);
}

$('#search').addEventListener('submit', search);
$('#register').addEventListener('show', search);
