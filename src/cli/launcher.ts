#!/usr/bin/env node
// Starts the command, which the build makes into one script. Loading and compiling would take longer than a small solve,
// so V8's bytecode is kept from one run to the next.
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import { bytecodeCache, files } from './bytecode-cache.js';

/** The script's value. Only a module can import another, so it is lent this one's means. */
type Command = (
  load: (name: string) => unknown,
  importModule: (name: string) => Promise<unknown>,
  url: string,
) => void;

/** These take milliseconds each to load, and most runs call nothing of theirs. */
const LOADED_WHEN_USED = ['node:child_process', 'node:crypto', 'node:worker_threads', 'fflate'];

const filename = fileURLToPath(new URL('command.js', import.meta.url));
const loadNow = createRequire(filename);
const load = (name: string): unknown =>
  LOADED_WHEN_USED.includes(name) ? new Proxy({}, { get: (_, key) => loadNow(name)[key] }) : loadNow(name);

// The build escapes every other character, and this is the fastest to decode.
const source = files.readFileSync(filename, 'latin1');
// The first line has a digest of the rest.
const cache = bytecodeCache(process.argv[2], source.slice(0, source.indexOf('\n')));
const cachedData = cache?.read();
const script = new Script(source, { filename, cachedData });
if (cache && (!cachedData || script.cachedDataRejected)) {
  // By the end of a run, the functions that it needed have been compiled.
  process.once('exit', (status) => status === 0 && cache.write(script.createCachedData()));
}
(script.runInThisContext() as Command)(load, (name) => import(name), import.meta.url);
