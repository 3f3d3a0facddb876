// Each command's code is loaded only when it runs, so that `solve` never pays for studies or charts.
import { Argument, Command, Option } from 'commander';
import { version } from '../../package.json';
import { fileFlag, labelFlag, layoutFlag, numberFlag, rangeFlag, trialFlag, valueFlag } from './flags.js';
import {
  addProblemFlags,
  addScenarioFlags,
  addSolverFlags,
  addStudyFlags,
  styleOption,
} from './shared-flags.js';

const TRIAL = [
  '--trial <index>',
  "the index on the channels' trial axis, from 0, or all",
  trialFlag,
] as const;
const ERROR_DRAWS = [
  '--error-draws <number>',
  'also score on this many true channels, drawn by the channel error',
  numberFlag,
] as const;

const EPILOGUE = `
Examples:
  irs-urllc solve
  irs-urllc solve problem.json --out solution.mat --plot solution.svg
  irs-urllc solve problem.json --objective min-power
  irs-urllc solve problem.json --trial all --out solutions.npz
  irs-urllc wrapper matlab
  irs-urllc reproduce power --trials 20 --out power

Exit status: 0 done and feasible, 1 bad input, 2 no feasible allocation, 130 or 143 interrupted.`;

function addSolve(program: Command): void {
  const command = program
    .command('solve')
    .description("solve a problem file, or without one the paper's scenario")
    .argument('[problem]', 'a problem file, or - for standard input', fileFlag)
    .option('-o, --out <file>', 'write the solution as .json, .mat or .npz; - prints JSON', fileFlag)
    .option(
      '--plot <file>',
      "draw the surface and each user's power and SINR as .svg, .pdf or .png",
      fileFlag,
    )
    .option('--map <file>', "draw where the surface sends the power, on the scenario's map", fileFlag)
    .addOption(styleOption())
    .option(...TRIAL)
    .option(
      '--workers <number>',
      'threads for a large solve (1), or for --trial all (one for each core)',
      numberFlag,
    )
    .option('-q, --quiet', 'show no progress');
  addSolverFlags(command)
    .option('--time-limit-ms <number>', 'return the best point so far after this long', numberFlag)
    .option('--start <file>', 'refine the allocation in a .json, .mat or .npz file', fileFlag)
    .option('--fixed-phases <from>', 'choose only the beams: "random", or a file with the phases', fileFlag);
  addScenarioFlags(addProblemFlags(command), "The paper's scenario, without a problem file:").action(
    async (file, flags) => (await import('./solve.js')).solveCommand(file, flags),
  );
}

function addFileCommands(program: Command): void {
  const evaluate = program
    .command('evaluate')
    .description('score an allocation made elsewhere with the exact model')
    .argument('<problem>', 'a problem file', fileFlag)
    .argument('<allocation>', 'a .json, .mat or .npz file with phases and beamformers', fileFlag)
    .option('--phases <name:axes>', 'the variable that holds the phases, in radians', layoutFlag)
    .option(
      '--beamformers <name:axes>',
      'the variable that holds the beams, and its axes, as in W:N,K',
      layoutFlag,
    )
    .option('--element-states <name>', 'the same for the states of a "states" surface, from 0', layoutFlag)
    .option('--reflected-shares <name>', 'the same for the shares of a STAR surface', layoutFlag)
    .option('--transmit-phases <name>', 'the same for its phases toward the far side', layoutFlag)
    .option(...ERROR_DRAWS)
    .option('--seed <number>', 'fixes those draws (1)', numberFlag)
    .option('--json', 'print every SINR, power and margin as JSON')
    .option('--plot <file>', 'draw the allocation as .svg, .pdf or .png', fileFlag)
    .addOption(styleOption())
    .option(...TRIAL);
  addProblemFlags(evaluate).action(async (problem, allocation, flags) =>
    (await import('./evaluate.js')).evaluateCommand(problem, allocation, flags),
  );

  const scenario = program
    .command('scenario')
    .description("draw a problem from the paper's scenario")
    .argument('[file]', "a JSON file of the scenario's options", fileFlag)
    .option('-o, --out <file>', 'write the problem here instead of printing it', fileFlag)
    .option('--channels <file>', 'keep the channels in this .mat or .npz file', fileFlag)
    .option('--seed <number>', 'fixes the draw (1)', numberFlag);
  addScenarioFlags(addProblemFlags(scenario), 'Scenario:').action(async (file, flags) =>
    (await import('./scenario.js')).scenarioCommand(file, flags),
  );
}

function addStudyCommands(program: Command): void {
  const sweep = program
    .command('sweep')
    .description('run a study: schemes compared over many draws')
    .argument('<study>', 'a study file', fileFlag)
    .option(...ERROR_DRAWS);
  addProblemFlags(addStudyFlags(sweep, "draws at each value, instead of the file's")).action(
    async (file, flags) => (await import('./study.js')).sweepCommand(file, flags),
  );

  const reproduce = program
    .command('reproduce')
    .description("make one of the paper's three figures")
    .addArgument(new Argument('<figure>', 'which one').choices(['convergence', 'power', 'elements']))
    .option('--both-methods', "add the curve of the paper's Algorithm 1, which takes far longer");
  addStudyFlags(reproduce, 'draws at each value (100)').action(async (figure, flags) =>
    (await import('./reproduce.js')).reproduceCommand(figure, flags),
  );

  program
    .command('merge')
    .description("join a study's shards, and write its tables and chart")
    .argument('<dirs...>', 'the folder that the shards wrote to, or each one of them')
    .option('-o, --out <dir>', 'the folder for the results, if there are several', fileFlag)
    .option('--partial', 'summarise what is there even if shards are missing')
    .action(async (folders, flags) => (await import('./study.js')).mergeCommand(folders, flags));
}

function addChart(program: Command): void {
  const command = program
    .command('chart')
    .description("draw a finished study's folder as a figure")
    .argument('<dir>', "the study's folder", fileFlag)
    .requiredOption('-o, --out <file>', 'the figure: .svg, .pdf or .png', fileFlag)
    .addOption(
      new Option('--kind <name>', 'what is drawn').choices(['mean', 'outage', 'cdf']).default('mean'),
    )
    .option('--measure <name>', 'for cdf: bits, userBits, leastUserBits, powerW or objectiveValue')
    .option('--at <value>', 'for cdf: the swept value whose trials are drawn (the last)', valueFlag)
    .addOption(styleOption())
    .option('--width-in <number>', 'for print: the width in inches (3.5)', numberFlag)
    .option('--dpi <number>', 'for .png: pixels an inch', numberFlag)
    .option('--title <text>', 'a heading')
    .option('--label <scheme=text>', "a curve's text in the legend; may be repeated", labelFlag)
    .option('--legend <corner>', 'top-left, top-right, bottom-left, bottom-right or none');
  for (const axis of ['x', 'y']) {
    command
      .option(`--${axis}-label <text>`, `the title of the ${axis} axis`)
      .option(`--${axis}-range <low,high>`, 'its ends', rangeFlag)
      .option(`--${axis}-scale <name>`, 'linear or log');
  }
  command.action(async (folder, flags) => (await import('./chart.js')).chartCommand(folder, flags));
}

function addWrappers(program: Command): void {
  program
    .command('wrapper')
    .description('write the function irs_urllc for MATLAB and Octave, or for Python')
    .addArgument(new Argument('<language>', 'which one').choices(['matlab', 'octave', 'python']))
    .option('-o, --out <dir>', 'the folder that gets it (this one)', fileFlag)
    .action(async (language, flags) => (await import('./wrappers/write.js')).wrapperCommand(language, flags));
  program
    .command('call', { hidden: true })
    .description('answer a request that such a function has saved')
    .argument('<request>', 'a .mat or .npz file', fileFlag)
    .action(async (request) => (await import('./wrappers/call.js')).callCommand(request));
}

export function createProgram(): Command {
  const program = new Command('irs-urllc')
    .description('Beams and reflecting-surface phases for multicell OFDMA-URLLC networks.')
    .version(version)
    .addHelpText('after', EPILOGUE);
  addSolve(program);
  addFileCommands(program);
  addStudyCommands(program);
  addChart(program);
  addWrappers(program);
  return program;
}
