const STATIONS = [
  [0, -100],
  [0, 100],
];
const VIEW = { xRangeM: [-30, 150], yRangeM: [-115, 115] };
const SHADED_DBM = [-115, -80];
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
  const type = byId('objective').value;
  const scenario = {
    objective: type === 'energy-efficiency' ? { type, amplifierEfficiency: 0.4, staticPowerW: 10 } : type,
    elements: byId('elements').valueAsNumber,
    maxPowerDbm: byId('maxPowerDbm').valueAsNumber,
    stationPositionsM: STATIONS,
    surfaces: [{ positionM: positions.surface }],
    userPositionsM: [positions['user-0'], positions['user-1']],
  };
  worker.postMessage({ scenario, view: VIEW });
}

worker.onmessage = ({ data: { error, schemes, powerW, ms, backend, status, objectiveValue } }) => {
  busy = false;
  byId('bits').replaceChildren(...(error ? [] : [0, 1].map((user) => userBars(user, schemes))));
  if (!error) drawPower(powerW);
  const { unit } = byId('objective').selectedOptions[0].dataset;
  byId('value').value = error ? '' : `${Number(objectiveValue.toPrecision(4))} ${unit}`;
  const kernels = backend === 'simd' ? 'WebAssembly SIMD' : 'plain JavaScript';
  byId('status').textContent = error ?? `Solved in ${ms.toFixed(0)} ms on ${kernels}: ${status}.`;
  byId('bits').ariaBusy = 'false';
  if (stale) solve();
};

/** Shades each cell by the power that the surface sends there, on a fixed scale so that changes can be seen. */
function drawPower(powerW) {
  const canvas = element('canvas', { width: powerW[0].length, height: powerW.length });
  const image = new ImageData(canvas.width, canvas.height);
  const [low, high] = SHADED_DBM;
  const opacity = (power) => (255 * (10 * Math.log10(power) + 30 - low)) / (high - low);
  image.data.set(powerW.toReversed().flatMap((row) => row.flatMap((power) => [230, 120, 0, opacity(power)])));
  canvas.getContext('2d').putImageData(image, 0, 0);
  byId('power').setAttribute('href', canvas.toDataURL());
}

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

byId('objective').onchange = solve;
for (const slider of document.querySelectorAll('input')) {
  slider.oninput = () => {
    slider.nextElementSibling.value = slider.value;
    solve();
  };
  slider.oninput();
}
