import { randomBytes } from 'node:crypto';
import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { InputError } from '../../input/error.js';

const BLOCK_LENGTH = 2 ** 16;

/** The operating system's refusal as an input error, in its own words. Any other error is returned as it is. */
export function accessError(cause: unknown, path: string, action: 'read' | 'written'): unknown {
  const reason = getSystemErrorMap().get((cause as NodeJS.ErrnoException | undefined)?.errno ?? 0)?.[1];
  return reason ? new InputError('file-access', path, `cannot be ${action}: ${reason}`, { cause }) : cause;
}

export function onDisk<T>(path: string, action: 'read' | 'written', work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw accessError(cause, path, action);
  }
}

/** Only root may give a file away, and some file systems have no owners or modes, so each step may be refused. */
function copyPermissions({ uid, gid, mode }: Stats, file: number): void {
  const steps = [
    () => fchownSync(file, -1, gid),
    () => fchownSync(file, uid, -1),
    () => fchmodSync(file, mode),
  ];
  for (const step of steps) {
    try {
      step();
    } catch {
      continue;
    }
  }
}

/**
 * Writes beside the file and then renames, so that a reader or a crash finds the old file or the new, never a part.
 * The new file has the old one's mode, owner and group.
 */
export function replaceFile(path: string, content: string | Uint8Array | Iterable<string>): void {
  const draft = join(dirname(path), `.${basename(path).slice(0, 64)}.${randomBytes(6).toString('hex')}.tmp`);
  onDisk(path, 'written', () => {
    const replaced = statSync(path, { throwIfNoEntry: false });
    const file = openSync(draft, 'wx', replaced?.mode);
    try {
      try {
        if (replaced?.isFile()) copyPermissions(replaced, file);
        writeContent(file, content);
        fsyncSync(file);
      } finally {
        closeSync(file);
      }
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

function writeContent(file: number, content: string | Uint8Array | Iterable<string>): void {
  if (typeof content === 'string' || content instanceof Uint8Array) return writeFileSync(file, content);
  let block = '';
  for (const line of content) {
    block += line;
    if (block.length < BLOCK_LENGTH) continue;
    writeFileSync(file, block);
    block = '';
  }
  writeFileSync(file, block);
}
