// The browser example in Chromium, with WebAssembly and under a policy that forbids it.
// Usage: tsx test/checks/browser.ts [SCREENSHOT.png]
import assert from 'node:assert/strict';
import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium } from 'playwright-core';

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-first-run',
];
const server = spawn(process.execPath, ['examples/browser/serve.js', '0'], {
  stdio: ['ignore', 'pipe', 'inherit'],
});
process.on('exit', () => server.kill());
const origin = /http\S+/.exec(String((await once(server.stdout, 'data'))[0]))![0];
const executablePath = execSync('command -v chromium', { encoding: 'utf8' }).trim();
const browser = await chromium.launch({ executablePath, args: QUIET });

try {
  const page = await browser.newPage({ viewport: { width: 1000, height: 720 } });
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  const shown = async () => {
    await page.waitForSelector('#bits[aria-busy=false]');
    const bits = (await page.locator('.scheme span:last-child').allTextContents()).map((text) =>
      Number(/\d+/.exec(text)),
    );
    const [chosen, random, none] = [0, 1, 2].map((scheme) => bits[scheme] + bits[3 + scheme]);
    return { chosen, random, none, status: (await page.textContent('#status'))! };
  };

  await page.goto(origin);
  const first = await shown();
  assert.match(first.status, /WebAssembly SIMD: feasible/);
  assert.ok(first.chosen > first.random && first.random > first.none, JSON.stringify(first));

  const shading = () => page.getAttribute('#power', 'href');
  const firstShading = await shading();
  await page.fill('#elements', '40');
  const larger = await shown();
  assert.ok(larger.chosen > first.chosen, 'more elements deliver more');
  assert.notEqual(await shading(), firstShading, 'and change the map of the power');
  await page.fill('#maxPowerDbm', '38');
  const weaker = await shown();
  assert.ok(weaker.chosen < larger.chosen, 'less power delivers less');

  await page.hover('#surface rect');
  await page.mouse.down();
  const map = (await page.locator('#map').boundingBox())!;
  await page.mouse.move(map.x + 0.7 * map.width, map.y + 0.4 * map.height, { steps: 3 });
  await page.mouse.up();
  const further = await shown();
  assert.ok(further.chosen < weaker.chosen, 'a surface further away delivers less');
  for (let press = 0; press < 20; press++) await page.press('#user-0', 'ArrowRight');
  assert.ok((await shown()).chosen > further.chosen, 'a user nearer the surface gets more');
  if (process.argv[2]) await page.screenshot({ path: process.argv[2] });
  await page.selectOption('#objective', 'min-power');
  assert.equal((await shown()).chosen, 2 * 160, 'the least power just meets the floors');
  assert.match((await page.textContent('#value'))!, /^[\d.]+ W$/);

  await page.goto(`${origin}no-wasm/`);
  const plain = await shown();
  assert.match(plain.status, /plain JavaScript: feasible/);
  assert.ok(Math.abs(plain.chosen / first.chosen - 1) < 0.005, 'both kernels reach the same value');
  assert.deepEqual(errors, []);
  console.log(`${first.status}\n${plain.status}`);
} finally {
  await browser.close();
  server.kill();
}
