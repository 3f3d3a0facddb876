import type * as FileSystem from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

/** `import` would also load the module's streams and promises. */
export const files: typeof FileSystem = createRequire(import.meta.url)('node:fs');
const { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } = files;

/** The commands that are run over and over, and can be short. */
const CACHED = ['solve', 'evaluate', 'call'];

/** One command's bytecode. A cache only saves time, so no fault of its file is an error. */
export interface BytecodeCache {
  read(): Uint8Array | undefined;
  write(bytecode: Uint8Array): void;
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/**
 * V8 would run bytecode made from any source of the same length, so the file opens with the `build` that it is from. It
 * would run damaged bytecode too, so the file holds two copies. They are compared sooner than a digest is computed.
 */
export function bytecodeCache(command: string, build: string): BytecodeCache | undefined {
  const { XDG_CACHE_HOME = '', NODE_DISABLE_COMPILE_CACHE } = process.env;
  if (NODE_DISABLE_COMPILE_CACHE || !CACHED.includes(command)) return undefined;
  const caches = isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : attempt(() => join(homedir(), '.cache'));
  if (!caches || !isAbsolute(caches)) return undefined;
  const folder = join(caches, 'irs-urllc');
  const file = join(folder, `${command}-node-${process.versions.node}-${process.arch}.bin`);
  const heading = Buffer.from(build);
  return {
    read() {
      const held = attempt(() => readFileSync(file));
      if (!held?.subarray(0, heading.length).equals(heading)) return undefined;
      const middle = (heading.length + held.length) >> 1;
      const bytecode = held.subarray(heading.length, middle);
      return bytecode.length > 0 && bytecode.equals(held.subarray(middle)) ? bytecode : undefined;
    },
    write(bytecode) {
      // Jobs on several machines may share a home folder, and their process numbers may be the same.
      const draft = `${file}.${process.pid}-${process.hrtime.bigint()}`;
      attempt(() => {
        mkdirSync(folder, { recursive: true, mode: 0o700 });
        writeFileSync(draft, Buffer.concat([heading, bytecode, bytecode]), { flag: 'wx', flush: true });
        renameSync(draft, file);
      });
      attempt(() => rmSync(draft, { force: true }));
    },
  };
}
