// What the dispatcher has picked: its panel from the server, and the price of each place that it could go.
//
// A trip is drawn three times, as a card, on the timeline and on the map. Each drawing
// has data-truck and data-trip, and its stops data-station. The empty truck is "on no trip".

const $ = selector => document.querySelector(selector);
const all = selector => [...document.querySelectorAll(selector)];

export const tripOf = element => element?.closest('[data-truck]');

// drawings finds every drawing of the same trip or, with a station, of that stop.
export function drawings(trip, station) {
  const {truck, trip: number} = trip.dataset;
  const same = all('[data-truck]').filter(other => other.dataset.truck === truck && other.dataset.trip === number);
  return station === undefined ? same : same.flatMap(other => [...other.querySelectorAll('[data-station]')]).filter(stop => stop.dataset.station === station);
}

// linkOf gives the link, on its card or in the tray, of a stop that is drawn anywhere.
export function linkOf(element) {
  const stop = element.closest('[data-station]');
  return stop && drawings(tripOf(stop), stop.dataset.station).find(drawn => drawn.matches('a'));
}

// picked is null, or has the link and, once the server has answered, the offers, cheapest first.
export let picked = null;

export function drop() {
  picked = null;
  $('#panel').replaceChildren();
  for (const verdict of all('.verdict')) verdict.remove();
  for (const marked of all('.picked, .forbidden')) marked.classList.remove('picked', 'forbidden');
}

export async function pick(link) {
  drop();
  const mine = picked = {link};
  for (const drawn of drawings(tripOf(link), link.dataset.station)) drawn.classList.add('picked');
  const address = new URL($('#desk').dataset.panel, location);
  for (const [name, value] of new URL(link.href).searchParams) address.searchParams.set(name, value);
  const answer = await fetch(address).catch(() => null), text = await answer?.text();
  if (picked !== mine) return;
  if (!answer?.ok || answer.redirected) return location.assign(link.href); // the whole page says what is wrong
  $('#panel').innerHTML = text;
  showOffers();
}

// showOffers marks the trips with the offers of the panel that is on the page.
export function showOffers() {
  const {offers, unmovable} = $('.panel').dataset;
  picked = {...picked, offers: JSON.parse(offers), unmovable};
  const forbidden = new Set(), key = trip => `${trip.dataset.trip} ${trip.dataset.truck}`;
  for (const trip of all('.tour, .idle, #off')) {
    const onIt = offerOn(trip), besides = 'last' in trip.dataset && picked.offers.find(o => o.truck === trip.dataset.truck && o.newTrip && !o.broken);
    if (!onIt && !besides) continue;
    const verdict = trip.appendChild(Object.assign(document.createElement('p'), {className: 'verdict'}));
    if (onIt?.broken) {
      verdict.append(Object.assign(document.createElement('span'), {textContent: onIt.broken, title: onIt.broken}));
      forbidden.add(key(trip));
    } else if (onIt) {
      verdict.append(button(onIt, trip.matches('.tour') ? `${onIt.price} as stop ${onIt.stop}` : onIt.price));
    }
    if (besides) verdict.append(button(besides, `${besides.price} new trip`));
  }
  forbidden.delete(picked.link && key(tripOf(picked.link)));
  for (const trip of all('[data-trip]')) trip.classList.toggle('forbidden', forbidden.has(key(trip)));
}

function button(offer, text) {
  const made = Object.assign(document.createElement('button'), {textContent: text, name: 'place', value: offer.to, title: offer.where});
  made.setAttribute('form', 'move');
  return made;
}

// offerOn gives a trip's offer for one stop number or, with none, its best.
export function offerOn(trip, stop) {
  const {truck, trip: number} = trip.dataset;
  return picked.offers?.find(o => o.truck === truck && (number === undefined || !o.newTrip && o.trip === Number(number) && (!stop || o.stop === stop)));
}

export function move(offer) {
  const form = $('#move');
  form.append(Object.assign(document.createElement('input'), {type: 'hidden', name: 'place', value: offer.to}));
  form.submit();
}
