import { InputError } from '../input/error.js';
import { memoryError } from '../input/memory.js';
import { detailOf } from '../input/rewording.js';
import { flagFor } from './flags.js';
import { createProgram } from './program.js';
import { EXIT, note } from './terminal.js';

// A reader that stops early, such as `head`, is no fault.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

function reportBadInput(cause: unknown): void {
  const error = memoryError(cause);
  if (!(error instanceof InputError)) throw error;
  const flag = flagFor(error.path);
  note(`error: ${flag ? `${flag}: ${detailOf(error)}` : error.message}`);
  process.exitCode = EXIT.badInput;
}

void createProgram().parseAsync().catch(reportBadInput);
