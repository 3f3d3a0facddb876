// The functions for Octave and Python, from a package installed under an awkward path, checked in those languages.
import assert from 'node:assert/strict';
import { cpSync, renameSync } from 'node:fs';
import { PYTHON } from '../support/cases.js';
import { pack, projectWith, shell } from '../support/installed.js';

const installed = projectWith('wrappers', pack());
const project = `${installed} of José's $HOME`;
renameSync(installed, project);
cpSync('test/fixtures/wrappers', project, { recursive: true });
shell('npx irs-urllc wrapper octave && npx irs-urllc wrapper python && mkdir "temp files"', project);

// Without a PATH to Node, the functions must know where it is.
const bare = `env PATH=/nowhere TMPDIR="$PWD/temp files"`;
console.log(shell(`${bare} ${PYTHON} -B use.py`, project));
console.log(
  shell(`${bare.replace('/nowhere', '/usr/bin:/bin')} octave-cli --norc --no-history --quiet use.m`, project),
);
assert.equal(shell('ls -A "temp files"', project), '', 'they leave no files behind');
