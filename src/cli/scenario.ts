import { dirname, relative, sep } from 'node:path';
import { readScenario } from '../channel/scenario-options.js';
import { paperScenario } from '../channel/scenario.js';
import { InputError } from '../input/error.js';
import { encodeChannels } from '../io/encode.js';
import { parseJson } from '../io/json.js';
import { serializeProblem } from '../io/problem-file.js';
import { inFile, rewording } from '../input/rewording.js';
import type { Problem } from '../problem/types.js';
import { flagNamed, STANDARD_STREAM, withoutUndefined } from './flags.js';
import { hardwareOf, underHardwareFlags } from './hardware.js';
import { arrayFormatOf, readKept } from './inputs.js';
import { withObjective } from './objective.js';
import { checkJsonName, checkOutputs, writeOutput } from './outputs.js';
import { describeSizes } from './report.js';
import { type ProblemFlags, type ScenarioFlags, scenarioOptionsOf } from './shared-flags.js';
import { note } from './terminal.js';

interface DrawFlags extends ScenarioFlags, ProblemFlags {
  readonly seed?: number;
  readonly out?: string;
  readonly channels?: string;
}

export const scenarioOf = (flags: DrawFlags): object => ({
  ...scenarioOptionsOf(flags),
  ...hardwareOf(flags),
  ...withoutUndefined({ seed: flags.seed }),
});

/** The paper's scenario, changed first by a file's options and then by the flags. */
export function drawScenario(flags: DrawFlags, fromFile: object = {}): Problem {
  const options = { ...fromFile, ...scenarioOf(flags) };
  const problem = rewording(
    () => underHardwareFlags(flags, () => paperScenario(options)),
    (path, detail) => [Object.hasOwn(flags, path) ? flagNamed(path) : path, detail],
  );
  return withObjective(problem, flags);
}

function readOptionsFile(path: string): object {
  return inFile(path, () => {
    const options = parseJson(readKept(path, 'json'));
    readScenario(options);
    return options as object;
  });
}

export function scenarioCommand(file: string | undefined, flags: DrawFlags): void {
  const { out = STANDARD_STREAM, channels } = flags;
  const format = channels === undefined ? undefined : arrayFormatOf(channels);
  if (channels !== undefined && !format) {
    throw new InputError('invalid-value', '--channels', 'must end in .mat or .npz');
  }
  if (arrayFormatOf(out)) {
    const mend = `use --out problem.json --channels ${out}`;
    throw new InputError(
      'invalid-value',
      '--out',
      `a problem file is JSON, and only its channels can be arrays; ${mend}`,
    );
  }
  const problem = drawScenario(flags, file === undefined ? {} : readOptionsFile(file));
  checkOutputs(out, channels);
  checkJsonName(out, 'name it .json, and use --channels for a .mat or .npz file');
  const channelsFile = channels && relative(dirname(out), channels).replaceAll(sep, '/');
  const text = serializeProblem(problem, { channelsFile });
  if (channels && format) writeOutput(channels, encodeChannels(problem, format));
  writeOutput(out, text);
  if (out !== STANDARD_STREAM) note(`Wrote ${out}: ${describeSizes(problem)}`);
}
