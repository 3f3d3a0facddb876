// The released main, built from git, as the peer of benchmarks that compare with it.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const RELEASED_COMMIT = 'b5732c9';

/** The released package. It is built once, with this clone's dependencies. */
export function releasedFolder(): string {
  const folder = resolve('node_modules/.cache/irs-urllc', RELEASED_COMMIT);
  if (!existsSync(`${folder}/built`)) {
    console.log(`Building the released main, ${RELEASED_COMMIT}; that needs the repository's history.`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    const archive = execFileSync('git', ['archive', RELEASED_COMMIT], { maxBuffer: 2 ** 28 });
    execFileSync('tar', ['-x', '-C', folder], { input: archive });
    symlinkSync(resolve('node_modules'), `${folder}/node_modules`);
    execFileSync('npm', ['run', 'build'], { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] });
    writeFileSync(`${folder}/built`, '');
  }
  return folder;
}

export const releasedLibrary = () => import(pathToFileURL(`${releasedFolder()}/dist/index.js`).href);
