// What the pages of a date share: they say when the day has changed, show a run's
// progress, narrow their lists to what is typed, and keep their place when they load again.

const $ = selector => document.querySelector(selector);
const pollMilliseconds = 2000;

document.documentElement.classList.add('scripted');

// kept gives the value that was saved under a name for this page, and saves the next one when the page is left.
export function kept(name, current) {
  const key = `${location.pathname} ${new URLSearchParams(location.search).get('region')} ${name}`;
  addEventListener('pagehide', () => sessionStorage.setItem(key, JSON.stringify(current())));
  return JSON.parse(sessionStorage.getItem(key));
}

function say(line, text) {
  if (line.querySelector('span').textContent !== text) line.querySelector('span').textContent = text;
  line.hidden = !text;
}

// A page that waits for a run shows its plan when it comes, unless the dispatcher is in the middle of something.
async function watch(shown) {
  let state;
  try {
    const answer = await fetch(shown.state);
    state = answer.redirected || answer.status === 401 ? null : await answer.json();
  } catch {
    return setTimeout(watch, pollMilliseconds * 3, shown);
  }
  if (!state) return say($('#news'), 'Your sign-in has expired');
  const waited = !$('#planning').hidden, busy = $('.panel, .dragging, input:focus');
  if (state.plan !== shown.plan && waited && !busy) return location.assign($('#news a').href);
  say($('#planning'), state.planning);
  $('#planning progress').value = state.done;
  say($('#failure'), state.failure);
  if (state.plan !== shown.plan) say($('#news'), state.news);
  else if (state.stamp !== shown.stamp) say($('#news'), 'Orders, trucks or records have changed since this page was shown');
  setTimeout(watch, pollMilliseconds, shown);
}
setTimeout(watch, pollMilliseconds / 2, $('#watch').dataset);

const folded = text => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

for (const box of document.querySelectorAll('[data-finds]')) {
  const narrow = () => {
    const wanted = folded(box.value.trim());
    for (const item of document.querySelectorAll(box.dataset.finds)) {
      item.hidden = ![item, ...item.querySelectorAll('[data-words]')].some(part => folded(part.dataset.words ?? '').includes(wanted));
    }
  };
  box.hidden = false;
  box.addEventListener('input', narrow);
}

// Typing a date changes it digit by digit, so only a date that was picked is followed at once.
const dates = $('.dates');
let typed = false;
dates?.addEventListener('keydown', event => {
  typed = true;
  if (event.key === 'Enter' && event.target.matches('input')) dates.requestSubmit();
});
dates?.addEventListener('pointerdown', () => { typed = false; });
dates?.addEventListener('change', event => { if (!typed || event.target.matches('select')) dates.requestSubmit(); });

addEventListener('click', event => {
  for (const menu of document.querySelectorAll('.menu[open]')) menu.open = menu.contains(event.target);
});
