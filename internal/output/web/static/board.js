// The board: selecting a stop, and picking out a trip on its card, the timeline and the map together.

import './drag.js';
import {placeNames, show} from './map.js';
import {kept} from './page.js';
import {drawings, drop, linkOf, pick, picked, showOffers, tripOf} from './pick.js';

const $ = selector => document.querySelector(selector);

// chosen stays picked out while the pointer is over no other trip.
let chosen = null, lit = null;

function light(trip) {
  trip = trip?.dataset.trip === undefined ? chosen : trip;
  if (trip === lit) return;
  lit = trip;
  for (const drawn of document.querySelectorAll('.lit')) drawn.classList.remove('lit');
  for (const drawn of trip ? drawings(trip) : []) drawn.classList.add('lit');
  $('#map')?.classList.toggle('focused', Boolean(trip));
  placeNames();
}

// choose also brings the trip's other drawings into view.
function choose(trip) {
  $('.tour.chosen')?.classList.remove('chosen');
  chosen = trip?.dataset.trip === undefined ? null : trip;
  for (const drawn of chosen ? drawings(chosen) : []) {
    const list = drawn.closest('.tours, .lanes');
    if (drawn.matches('.tour')) drawn.classList.add('chosen');
    if (drawn === chosen) continue;
    if (list) list.scrollTop += drawn.getBoundingClientRect().top - list.getBoundingClientRect().top - 24;
    else show(drawn);
  }
  light(chosen);
}

function close() {
  picked?.link?.focus({preventScroll: true});
  drop();
  choose(null);
}

addEventListener('pointerover', event => light(tripOf(event.target)));
addEventListener('focusin', event => light(tripOf(event.target)));
addEventListener('keydown', event => { if (event.key === 'Escape') close(); });

addEventListener('click', async event => {
  const link = linkOf(event.target), trip = tripOf(event.target);
  if (event.ctrlKey || event.metaKey) return;
  if (event.target.closest('.close')) {
    event.preventDefault();
    close();
  } else if (link) {
    event.preventDefault();
    choose(trip);
    await pick(link);
    $('.panel')?.focus({preventScroll: true});
  } else if (trip && !event.target.closest('a, button')) {
    choose(chosen && drawings(chosen).includes(trip) ? null : trip);
  }
});

// A board stays open for hours, so the time that it offers for the rest of the day keeps up with the clock.
const from = $('#replan [name=time]'), [shownTime, shownAt] = [from?.valueAsNumber, Date.now()];
$('#replan')?.addEventListener('click', event => {
  const minute = 60_000, passed = Math.floor((Date.now() - shownAt) / minute) * minute;
  if (event.target.matches('summary')) from.valueAsNumber = (shownTime + passed) % (24 * 60 * minute);
});

const stretch = $('#stretch');
if (stretch) {
  const apply = () => $('#lanes').style.setProperty('--stretch', stretch.value);
  stretch.value = kept('stretch', () => stretch.value) ?? 1;
  stretch.parentElement.hidden = false;
  stretch.addEventListener('input', apply);
  apply();
}
for (const list of document.querySelectorAll('#tours, #lanes')) {
  list.scrollTo(...kept(list.id, () => [list.scrollLeft, list.scrollTop]) ?? [0, 0]);
}
if ($('.panel')) showOffers();
