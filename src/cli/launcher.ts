#!/usr/bin/env node
// Starts the command, which the build makes into one script. Loading and compiling would take longer than a small solve,
// so V8's bytecode is kept from one run to the next.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import { bytecodeCache } from './bytecode-cache.js';

/** The script's value. Only a module can import another, so it is lent this one's means. */
type Command = (require: NodeJS.Require, importModule: (name: string) => Promise<unknown>, url: string) => void;

const filename = fileURLToPath(new URL('command.js', import.meta.url));
const source = readFileSync(filename, 'utf8');
// The first line has a digest of the rest.
const cache = bytecodeCache(process.argv[2], source.slice(0, source.indexOf('\n')));
const cachedData = cache?.read();
const script = new Script(source, { filename, cachedData });
if (cache && (!cachedData || script.cachedDataRejected)) {
  // By the end of a run, the functions that it needed have been compiled.
  process.once('exit', (status) => status === 0 && cache.write(script.createCachedData()));
}
(script.runInThisContext() as Command)(createRequire(filename), (name) => import(name), import.meta.url);
