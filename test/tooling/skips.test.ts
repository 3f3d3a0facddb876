import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, it } from 'vitest';
import { ROOT, Workplace } from '../cli/command.js';

const place = new Workplace();
afterAll(place.remove);
const urlOf = (path: string) => JSON.stringify(pathToFileURL(join(ROOT, path)));

const cwd = place.path('clone');
mkdirSync(join(cwd, 'test/checks'), { recursive: true });
writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
writeFileSync(
  join(cwd, 'test/checks/whole.ts'),
  `import { dataPath } from ${urlOf('test/bench/report.ts')}; dataPath('cases'); console.log('whole ran');`,
);
writeFileSync(
  join(cwd, 'test/checks/partly.ts'),
  `import { skippedForLackOfData } from ${urlOf('test/support/skips.ts')}; skippedForLackOfData('its table'); console.log('the rest ran');`,
);
const runChecks = (data?: string) =>
  spawnSync(
    process.execPath,
    [join(ROOT, 'node_modules/tsx/dist/cli.mjs'), join(ROOT, 'test/run-scripts.ts'), 'checks'],
    {
      cwd,
      encoding: 'utf8',
      env: { ...process.env, IRS_URLLC_DATA: data },
    },
  );

it('skips checks only where there is no reference data at all, and names them', () => {
  const outcome = (status: number, words: RegExp) => ({ status, stdout: expect.stringMatching(words) });
  expect(runChecks()).toMatchObject(
    outcome(0, /the rest ran[^]*Skipped.*\n +partly: its table\n +whole: all/),
  );
  expect(runChecks('elsewhere')).toMatchObject(outcome(1, /Failed: whole/));
  mkdirSync(place.path('shared'));
  expect(runChecks()).toMatchObject(outcome(1, /Failed: whole/));
  mkdirSync(place.path('shared/cases'));
  expect(runChecks()).toMatchObject(outcome(0, /whole ran[^]*Nothing was skipped/));
});
