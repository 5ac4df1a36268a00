// Dragging a stop, or an order that is on no trip, with a mouse, a pen or a finger.

import {drop, linkOf, move, offerOn, pick, picked, tripOf} from './pick.js';

// A pointer that moves less than this is clicking, and one this near to a list's edge scrolls it.
const slackPixels = 6, edgePixels = 36;

let drag = null;

// aim finds the offer under the pointer. Among a card's stops that is the gap it points at, and elsewhere on a trip the best place.
function aim({clientX, clientY}) {
  const under = document.elementFromPoint(clientX, clientY), trip = tripOf(under), button = under?.closest('.verdict button');
  if (!trip || !picked?.offers || trip.closest('#map') && !trip.dataset.truck) return {};
  if (button) return {trip, offer: picked.offers.find(o => o.to === button.value)};
  if (!under.closest('.calls')) return {trip, offer: offerOn(trip)};
  const others = [...trip.querySelectorAll('.call')].filter(call => call !== picked.link);
  const above = others.filter(call => call.getBoundingClientRect().top + call.offsetHeight / 2 < clientY).length;
  return {trip, offer: offerOn(trip, above + 1), gap: others[above] ? [others[above], 'gap-before'] : [others.at(-1), 'gap-after']};
}

function clearMarks() {
  const marks = ['over', 'refuses', 'gap-before', 'gap-after'];
  for (const marked of document.querySelectorAll(marks.map(mark => `.${mark}`).join())) marked.classList.remove(...marks);
}

// follow runs every frame, so that lists scroll and offers show while the pointer rests.
function follow() {
  if (!drag?.ghost) return;
  const {ghost, at} = drag, {trip, offer, gap} = aim(at);
  const list = document.elementFromPoint(at.clientX, at.clientY)?.closest('.tours, .tray, .lanes');
  if (list) {
    const box = list.getBoundingClientRect();
    list.scrollTop += (Math.min(0, at.clientY - box.top - edgePixels) + Math.max(0, at.clientY - box.bottom + edgePixels)) / 3;
  }
  clearMarks();
  if (offer) {
    trip.classList.add('over');
    gap?.[0]?.classList.add(gap[1]);
    for (const part of offer.broken ? [trip, ghost] : []) part.classList.add('refuses');
  }
  ghost.lastChild.textContent = offer ? offer.broken || `${offer.price} · ${offer.where}` : picked?.offers ? picked.unmovable : 'Pricing…';
  const left = Math.min(at.clientX + 14, innerWidth - ghost.offsetWidth - 4);
  ghost.style.translate = `${left}px ${at.clientY - ghost.offsetHeight - 12}px`;
  requestAnimationFrame(follow);
}

function lift() {
  if (picked?.link !== drag.link) drag.priced = pick(drag.link);
  drag.ghost = document.body.appendChild(Object.assign(document.createElement('p'), {className: 'ghost', textContent: drag.link.dataset.words}));
  drag.ghost.append(document.createElement('span'));
  document.body.classList.add('dragging');
  follow();
}

function end() {
  drag?.ghost?.remove();
  drag = null;
  document.body.classList.remove('dragging');
  clearMarks();
}

addEventListener('pointerdown', event => {
  const link = event.isPrimary && event.button === 0 && linkOf(event.target);
  drag = link && 'movable' in link.dataset ? {link, from: event, at: event} : null;
});

addEventListener('pointermove', event => {
  if (drag?.from.pointerId !== event.pointerId) return;
  drag.at = event;
  if (!drag.ghost && Math.hypot(event.clientX - drag.from.clientX, event.clientY - drag.from.clientY) > slackPixels) lift();
});

// A drop on a forbidden place is sent too, so that the server's refusal says why nothing has moved.
addEventListener('pointerup', async event => {
  if (!drag?.ghost) return end();
  const swallow = click => { click.preventDefault(); click.stopPropagation(); };
  addEventListener('click', swallow, true);
  setTimeout(removeEventListener, 0, 'click', swallow, true);
  drag.from = {};
  await drag.priced;
  const {offer} = aim(event);
  end();
  if (offer) move(offer);
  else drop();
});

addEventListener('pointercancel', () => { if (drag?.ghost) drop(); end(); });
addEventListener('keydown', event => { if (event.key === 'Escape') end(); });
addEventListener('dragstart', event => { if (linkOf(event.target)) event.preventDefault(); });
