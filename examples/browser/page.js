const STATIONS = [
  [0, -100],
  [0, 100],
];
const positions = { surface: [50, 0], 'user-0': [24, 5], 'user-1': [27, -5] };
const byId = (id) => document.getElementById(id);
const worker = new Worker('worker.js', { type: 'module' });

// While the worker is busy, only the latest request is kept.
let busy = false;
let stale = false;

function solve() {
  stale = busy;
  if (busy) return;
  busy = true;
  byId('bits').ariaBusy = 'true';
  worker.postMessage({
    elements: byId('elements').valueAsNumber,
    maxPowerDbm: byId('maxPowerDbm').valueAsNumber,
    stationPositionsM: STATIONS,
    surfaces: [{ positionM: positions.surface }],
    userPositionsM: [positions['user-0'], positions['user-1']],
  });
}

worker.onmessage = ({ data: { error, schemes, ms, backend, status } }) => {
  busy = false;
  byId('bits').replaceChildren(...(error ? [] : [0, 1].map((user) => userBars(user, schemes))));
  const kernels = backend === 'simd' ? 'WebAssembly SIMD' : 'plain JavaScript';
  byId('status').textContent = error ?? `Solved in ${ms.toFixed(0)} ms on ${kernels}: ${status}.`;
  byId('bits').ariaBusy = 'false';
  if (stale) solve();
};

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function userBars(user, schemes) {
  const most = Math.max(1, ...schemes.flatMap(({ userBits }) => userBits));
  const rows = schemes.map(({ name, userBits, missed }) => {
    const bar = element('div', { className: 'bar' });
    bar.style.width = `${(100 * userBits[user]) / most}%`;
    const short = missed.includes(user);
    const figure = element(
      'span',
      { className: short ? 'missed' : '' },
      `${short ? '✗ ' : ''}${userBits[user].toFixed(0)} bits`,
    );
    return element('div', { className: 'scheme' }, element('span', {}, name), bar, figure);
  });
  return element('div', {}, element('h2', {}, `User ${user + 1}`), ...rows);
}

/** The map is in metres, with y pointing up. */
function move(id, x, y) {
  const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
  positions[id] = [clamp(x, -5, 125), clamp(y, -95, 95)];
  byId(id).setAttribute('transform', `translate(${positions[id][0]} ${-positions[id][1]})`);
  const lines = [...STATIONS, positions['user-0'], positions['user-1']].map(([toX, toY]) => {
    const line = document.createElementNS('http://www.w3.org/2000/svg', 'line');
    const ends = { x1: positions.surface[0], y1: -positions.surface[1], x2: toX, y2: -toY };
    for (const [name, value] of Object.entries(ends)) line.setAttribute(name, value);
    return line;
  });
  byId('paths').replaceChildren(...lines);
  solve();
}

for (const id of Object.keys(positions)) {
  const marker = byId(id);
  marker.onpointerdown = (event) => marker.setPointerCapture(event.pointerId);
  marker.onpointermove = (event) => {
    if (!marker.hasPointerCapture(event.pointerId)) return;
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(
      byId('map').getScreenCTM().inverse(),
    );
    move(id, x, -y);
  };
  marker.onkeydown = (event) => {
    const step = { ArrowLeft: [-2, 0], ArrowRight: [2, 0], ArrowUp: [0, 2], ArrowDown: [0, -2] }[event.key];
    if (!step) return;
    event.preventDefault();
    move(id, positions[id][0] + step[0], positions[id][1] + step[1]);
  };
  move(id, ...positions[id]);
}

for (const slider of document.querySelectorAll('input')) {
  slider.oninput = () => {
    slider.nextElementSibling.value = slider.value;
    solve();
  };
  slider.oninput();
}
