// Builds dist, unless it is up to date. npm runs this on `npm ci`, `npm test` and each `npx irs-urllc` in a clone.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { inputsDigest, isUpToDate, stampOf, writeStamp } from './build-stamp.js';

function announce(line) {
  console.error(line);
  if (process.env.npm_command !== 'exec' || process.stderr.isTTY) return;
  try {
    // npx hides what a script prints.
    writeFileSync(process.platform === 'win32' ? '\\\\.\\CONOUT$' : '/dev/tty', `${line}\n`, { flag: 'r+' });
  } catch {
    // There is no terminal, so nobody is waiting at one.
  }
}

async function run(script, ...args) {
  const [status] = await once(
    spawn(process.execPath, [script, ...args], { stdio: ['ignore', 2, 2] }),
    'exit',
  );
  if (status !== 0) throw new Error(`${script} failed`);
}

async function buildCode(outDir) {
  await run('scripts/build-kernels.js');
  await run('scripts/build-assets.js');
  await run(
    createRequire(import.meta.url).resolve('tsup/dist/cli-default.js'),
    '--silent',
    '--out-dir',
    outDir,
  );
}

/** Builds beside dist and then renames, so that dist is never half finished. */
async function build() {
  const inputs = inputsDigest('.');
  mkdirSync('.build', { recursive: true });
  const scratch = mkdtempSync('.build/draft-');
  const draft = join(scratch, 'dist');
  try {
    const parts = await Promise.allSettled([
      buildCode(draft),
      run('scripts/build-declarations.js', draft, join(scratch, 'types')),
    ]);
    for (const { reason } of parts) if (reason) throw reason;
    const stamp = stampOf('.', inputs, draft);
    rmSync('dist', { recursive: true, force: true });
    renameSync(draft, 'dist');
    writeStamp('.', stamp);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

if (!isUpToDate('.')) {
  announce('Building irs-urllc...');
  await build();
  console.error(`Built in ${(performance.now() / 1000).toFixed(1)} s`);
}
