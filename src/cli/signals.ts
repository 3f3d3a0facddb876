import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';
import { EXIT } from './terminal.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** Under npx one Ctrl-C arrives twice: from the terminal, and passed on by npm. */
const REPEAT_MS = 100;

/** Ctrl-C, or a scheduler's SIGTERM. */
export interface Interruption {
  readonly signal: AbortSignal;
  /** Lets signals be heard. After the first, it returns only once another would end the process at once. */
  pause(): Promise<void>;
}

/** Runs `work`, which a signal asks to stop. The signal also sets the exit status. */
export async function interruptibly<T>(work: (interruption: Interruption) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let status: number | undefined;
  let repeatsOver: Promise<void> | undefined;
  const stopListening = (): void => SIGNALS.forEach((name) => process.off(name, interrupt));
  function interrupt(name: (typeof SIGNALS)[number]): void {
    status ??= EXIT[name];
    repeatsOver ??= delay(REPEAT_MS).then(stopListening);
    controller.abort();
  }
  const pause = async (): Promise<void> => {
    await nextTurn();
    await repeatsOver;
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await work({ signal: controller.signal, pause });
  } finally {
    await pause();
    stopListening();
    if (status) process.exitCode = status;
  }
}
