// The board's map: panning, zooming, the names that have room, and the street tiles behind.

import {kept} from './page.js';

const svg = document.querySelector('#map');
const tileSize = 256, deepestTiles = 18;

// The view is the drawing's point in the middle of the window, and the drawing's units in a pixel.
let view, whole;

function draw() {
  const width = svg.clientWidth * view.pixel, height = svg.clientHeight * view.pixel;
  const box = {left: view.x - width / 2, top: view.y - height / 2, width, height};
  svg.setAttribute('viewBox', `${box.left} ${box.top} ${width} ${height}`);
  svg.style.setProperty('--pixel', `${view.pixel}px`);
  if (svg.dataset.tiles) layTiles(box);
  placeNames();
}

function layTiles(box) {
  const {x, y, scale} = Object.fromEntries(['x', 'y', 'scale'].map(name => [name, Number(svg.dataset[name])]));
  const zoom = Math.max(0, Math.min(deepestTiles, Math.round(Math.log2(scale / view.pixel / tileSize))));
  const across = 2 ** zoom, side = scale / across, layer = svg.querySelector('#tiles');
  const tileAt = (origin, place) => Math.floor((origin + place / scale) * across);
  const had = new Map([...layer.children].map(tile => [tile.id, tile]));
  for (let row = Math.max(0, tileAt(y, box.top)); row <= Math.min(across - 1, tileAt(y, box.top + box.height)); row++) {
    for (let column = tileAt(x, box.left); column <= tileAt(x, box.left + box.width); column++) {
      const id = `tile-${zoom}-${column}-${row}`;
      if (had.delete(id)) continue;
      const tile = layer.appendChild(document.createElementNS(svg.namespaceURI, 'image'));
      const href = svg.dataset.tiles.replace('{z}', zoom).replace('{x}', (column % across + across) % across).replace('{y}', row);
      const attributes = {id, href, x: column * side - x * scale, y: row * side - y * scale, width: side, height: side};
      for (const [name, value] of Object.entries(attributes)) tile.setAttribute(name, value);
    }
  }
  for (const tile of had.values()) tile.remove();
}

// placeNames shows as many names as do not overlap: those of the trip that is picked out first.
// A crowded map names the other stops only once it is zoomed in.
export function placeNames() {
  if (!view) return;
  const roomy = !svg.classList.contains('crowded') || view.pixel < whole.pixel / 2.5;
  const wanted = svg.querySelector('.lit') || !roomy ? ['.lit', '.base', '.left'] : ['.base', '.left', '.route'];
  const taken = [], shown = new Set();
  for (const name of wanted.flatMap(kind => [...svg.querySelectorAll(`${kind} text`)])) {
    const box = {x: name.getAttribute('x') / view.pixel, y: name.getAttribute('y') / view.pixel, half: name.textContent.length * 3.3 + 3};
    if (taken.some(other => Math.abs(other.y - box.y) < 14 && Math.abs(other.x - box.x) < other.half + box.half)) continue;
    taken.push(box);
    shown.add(name);
  }
  for (const name of svg.querySelectorAll('text')) name.classList.toggle('covered', !shown.has(name));
}

function fitting({x, y, width, height}, margin = 1) {
  return {x: x + width / 2, y: y + height / 2, pixel: margin * Math.max(width / (svg.clientWidth || 1), height / (svg.clientHeight || 1))};
}

// show brings a route into view, and zooms in on one that would be too small to read.
export function show(route) {
  const fit = fitting(route.querySelector('.loop').getBBox(), 1.5);
  if (fit.pixel > 0) view = {...fit, pixel: Math.min(fit.pixel, whole.pixel)};
  draw();
}

function pan(right, down) {
  view = {...view, x: view.x + right * view.pixel, y: view.y + down * view.pixel};
  draw();
}

// zoom keeps the place under a point of the screen where it is; by default that is the middle.
function zoom(factor, at) {
  const box = svg.getBoundingClientRect();
  const right = at ? at.clientX - box.left - box.width / 2 : 0, down = at ? at.clientY - box.top - box.height / 2 : 0;
  const pixel = Math.min(Math.max(view.pixel / factor, whole.pixel / 500), whole.pixel * 4);
  view = {x: view.x + right * (view.pixel - pixel), y: view.y + down * (view.pixel - pixel), pixel};
  draw();
}

function followPointers() {
  const held = new Map();
  svg.addEventListener('pointerdown', event => { if (!event.target.closest('[data-station]')) held.set(event.pointerId, event); });
  for (const type of ['pointerup', 'pointercancel']) addEventListener(type, event => held.delete(event.pointerId));
  addEventListener('pointermove', event => {
    const last = held.get(event.pointerId), other = [...held.values()].find(finger => finger.pointerId !== event.pointerId);
    if (!last) return;
    held.set(event.pointerId, event);
    const apart = finger => Math.max(1, Math.hypot(finger.clientX - other.clientX, finger.clientY - other.clientY));
    if (other) zoom(apart(event) / apart(last), other);
    else pan(last.clientX - event.clientX, last.clientY - event.clientY);
  });
}

if (svg) {
  const {x, y, width, height} = svg.viewBox.baseVal, all = {x, y, width, height}, frame = svg.dataset.x + svg.dataset.scale;
  whole = fitting(all);
  const before = kept('map', () => ({frame, view: view === whole ? null : view}));
  view = before?.frame === frame && before.view || whole;
  new ResizeObserver(() => {
    const fitted = view === whole;
    whole = fitting(all);
    if (fitted) view = whole;
    draw();
  }).observe(svg);
  followPointers();
  svg.addEventListener('wheel', event => {
    event.preventDefault();
    zoom(2 ** Math.max(-0.5, Math.min(0.5, -event.deltaY / 200)), event);
  }, {passive: false});
  svg.addEventListener('keydown', event => {
    const act = {
      ArrowLeft: () => pan(-60, 0), ArrowRight: () => pan(60, 0), ArrowUp: () => pan(0, -60), ArrowDown: () => pan(0, 60),
      '+': () => zoom(2), '=': () => zoom(2), '-': () => zoom(0.5),
    }[event.key];
    if (act) event.preventDefault();
    act?.();
  });
  const buttons = document.querySelector('.zoom');
  buttons.hidden = false;
  buttons.addEventListener('click', ({target}) => {
    if (target.dataset.zoom > 0) return zoom(Number(target.dataset.zoom));
    view = whole;
    draw();
  });
}
