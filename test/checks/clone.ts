// The README's first command in a fresh clone of the last commit: it works, and builds once.
import assert from 'node:assert/strict';
import { appendFileSync, existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { codeBlocks, scratch, shell } from '../support/installed.js';

const clone = join(scratch, 'clone');
shell(`git clone --quiet . '${clone}'`);
const inClone = (command: string) => shell(`exec 2>&1; ${command}`, clone);
const buildsIn = (output: string) => output.match(/^Building /gm)?.length ?? 0;
const builtAt = () => statSync(join(clone, 'dist/cli.js')).mtimeMs;

const [install, solve] = codeBlocks(readFileSync('README.md', 'utf8'))[0].code.split('\n')[0].split(' && ');
assert.equal(buildsIn(inClone(install)), 1);
const first = builtAt();
assert.match(inClone(solve), /^feasible/m);
assert.match(inClone('npm test -- test/rate'), /passed/);
assert.equal(builtAt(), first, 'npx or npm test built again');

const source = join(clone, 'src/index.ts');
appendFileSync(source, 'export const = ;\n');
for (const attempt of ['first', 'second']) {
  assert.throws(() => inClone('npm run build'), `the ${attempt} build of a broken source passed`);
}
inClone('git checkout --quiet src/index.ts');
rmSync(join(clone, 'dist/index.d.ts'));
assert.equal(buildsIn(inClone('npm run build')), 1);
assert.ok(existsSync(join(clone, 'dist/index.d.ts')));
console.log('A clone builds once, and again after a change to the sources or to dist');
