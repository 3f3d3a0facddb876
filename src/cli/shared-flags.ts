import { type Command, Option } from 'commander';
import { InputError } from '../input/error.js';
import type { SolveOptions } from '../solve/options.js';
import type { Shard } from '../study/types.js';
import {
  channelErrorFlag,
  fileFlag,
  flagNamed,
  numberFlag,
  settingFlag,
  shardFlag,
  typedFlag,
  withoutUndefined,
} from './flags.js';

const SCENARIO_FLAGS = {
  stations: 'base stations, Q (2)',
  users: 'users, K (2)',
  antennas: 'antennas at each station, N (4)',
  subcarriers: 'subcarriers, L (32)',
  elements: 'reflecting elements, M (20)',
  maxPowerDbm: "each station's budget in dBm (45)",
  minBits: "each user's packet in bits (160)",
} as const;

export type ScenarioFlags = Partial<Record<keyof typeof SCENARIO_FLAGS, number>> & {
  readonly set?: Record<string, unknown>;
};

export function addScenarioFlags(command: Command, heading: string): Command {
  command.optionsGroup(heading);
  for (const [name, meaning] of Object.entries(SCENARIO_FLAGS)) {
    command.option(`${flagNamed(name)} <number>`, meaning, numberFlag);
  }
  return command.option(
    '--set <key=value>',
    'any other option of the scenario; may be repeated',
    settingFlag,
  );
}

export function scenarioOptionsOf(flags: ScenarioFlags): Record<string, unknown> {
  const names = Object.keys(SCENARIO_FLAGS) as (keyof typeof SCENARIO_FLAGS)[];
  return { ...flags.set, ...withoutUndefined(Object.fromEntries(names.map((name) => [name, flags[name]]))) };
}

export function refuseScenarioFlags(flags: ScenarioFlags): void {
  const [name] = Object.keys(scenarioOptionsOf(flags));
  if (name === undefined) return;
  const flag = name in (flags.set ?? {}) ? '--set' : flagNamed(name);
  throw new InputError(
    'invalid-value',
    flag,
    "changes the paper's scenario, not a problem file; edit the file instead",
  );
}

export interface ObjectiveFlags {
  readonly objective?: Record<string, unknown>;
  readonly amplifierEfficiency?: number;
  readonly staticPowerW?: number;
}

function addObjectiveFlags(command: Command): Command {
  return command
    .optionsGroup("Objective, in place of a file's:")
    .option(
      '--objective <type>',
      'sum-bits, max-min, proportional-fair, min-power, energy-efficiency, min-error or min-latency',
      typedFlag('max-min'),
    )
    .option('--amplifier-efficiency <number>', 'for energy-efficiency: above 0 and at most 1', numberFlag)
    .option(
      '--static-power-w <number>',
      'for energy-efficiency: the power in W that is not sent',
      numberFlag,
    );
}

export interface HardwareFlags {
  readonly surface?: Record<string, unknown>;
  readonly channelError?: Record<string, unknown> | 'none';
}

/** What a command may change in any problem. */
export type ProblemFlags = ObjectiveFlags & HardwareFlags;

export function addProblemFlags(command: Command): Command {
  return addObjectiveFlags(command)
    .optionsGroup("Surface and channel error, in place of a file's:")
    .option(
      '--surface <type>',
      'ideal, phase-dependent, star (in a scenario), or JSON',
      typedFlag('phase-dependent'),
    )
    .option(
      '--channel-error <model>',
      'none, gaussian:SHARE or bounded:SHARE (in a scenario), or JSON',
      channelErrorFlag,
    );
}

export interface PlotFlags {
  readonly plot?: string;
  readonly map?: string;
  readonly style?: 'screen' | 'print';
}

export const styleOption = (): Option =>
  new Option('--style <name>', "print fits a journal's column, with 8 pt text (screen)").choices([
    'screen',
    'print',
  ]);

export interface SolverFlags {
  readonly method?: SolveOptions['method'];
  readonly seed?: number;
  readonly effort?: number;
  readonly maxIterations?: number;
  readonly scaling?: string;
  readonly option?: Record<string, unknown>;
}

export function addSolverFlags(command: Command): Command {
  return command
    .optionsGroup('Solver:')
    .addOption(
      new Option('--method <name>', "irma is the paper's Algorithm 1").choices(['auto', 'manifold', 'irma']),
    )
    .option('--seed <number>', 'fixes the search, and any channels that are drawn (1)', numberFlag)
    .option('--effort <number>', 'how much the default method searches (1)', numberFlag)
    .option('--max-iterations <number>', 'the most iterations of irma', numberFlag)
    .option('--scaling <name>', 'how irma splits its products: balanced or paper')
    .option('--option <key=value>', 'any other option of the solver; may be repeated', settingFlag);
}

/** All but the seed, which a study keeps elsewhere. */
export function solverOptionsOf({
  method,
  effort,
  maxIterations,
  scaling,
  option,
}: SolverFlags): SolveOptions {
  return { ...option, ...withoutUndefined({ method, effort, maxIterations, scaling }) } as SolveOptions;
}

export interface StudyFlags extends SolverFlags, ProblemFlags, Pick<PlotFlags, 'style'> {
  readonly out: string;
  readonly errorDraws?: number;
  readonly trials?: number;
  readonly workers?: number;
  readonly shard?: Shard;
  readonly quiet?: boolean;
}

export function addStudyFlags(command: Command, trials: string): Command {
  return addSolverFlags(
    command
      .requiredOption(
        '-o, --out <dir>',
        'the folder for the results; the same command resumes there',
        fileFlag,
      )
      .option('--trials <number>', trials, numberFlag)
      .option('--workers <number>', 'worker threads (one for each core)', numberFlag)
      .option('--shard <i/n>', 'run only part i of n, from 1; join the parts with merge', shardFlag)
      .addOption(styleOption())
      .option('-q, --quiet', 'show no progress'),
  );
}
