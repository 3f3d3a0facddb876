// Each command's code is loaded only when it runs, so that `solve` never pays for studies or charts.
import { Argument, Command } from 'commander';
import { version } from '../../package.json';
import { fileFlag, layoutFlag, numberFlag } from './flags.js';
import { addObjectiveFlags, addScenarioFlags, addSolverFlags, addStudyFlags } from './shared-flags.js';

const TRIAL = ['--trial <index>', "the index on the channels' trial axis, from 0", numberFlag] as const;

const EPILOGUE = `
Examples:
  irs-urllc solve
  irs-urllc solve problem.json --out solution.mat --plot solution.svg
  irs-urllc solve problem.json --objective min-power
  irs-urllc reproduce power --trials 20 --out power

Exit status: 0 done and feasible, 1 bad input, 2 no feasible allocation, 130 or 143 interrupted.`;

function addSolve(program: Command): void {
  const command = program
    .command('solve')
    .description("solve a problem file, or without one the paper's scenario")
    .argument('[problem]', 'a problem file, or - for standard input', fileFlag)
    .option('-o, --out <file>', 'write the solution as .json, .mat or .npz; - prints JSON', fileFlag)
    .option('--plot <file>', "draw the phases and each user's power and SINR as .svg", fileFlag)
    .option(...TRIAL)
    .option('-q, --quiet', 'show no progress');
  addSolverFlags(command)
    .option('--time-limit-ms <number>', 'return the best point so far after this long', numberFlag)
    .option('--start <file>', 'refine the allocation in a .json, .mat or .npz file', fileFlag)
    .option(
      '--fixed-phases <from>',
      'choose only the beams: "random", or a file with an allocation',
      fileFlag,
    );
  addScenarioFlags(addObjectiveFlags(command), "The paper's scenario, without a problem file:").action(
    async (file, flags) => (await import('./solve.js')).solveCommand(file, flags),
  );
}

function addFileCommands(program: Command): void {
  const evaluate = program
    .command('evaluate')
    .description('score an allocation made elsewhere with the exact model')
    .argument('<problem>', 'a problem file', fileFlag)
    .argument('<allocation>', 'a .json, .mat or .npz file with phases and beamformers', fileFlag)
    .option('--phases <name>', 'the variable that holds the phases, in radians')
    .option(
      '--beamformers <name:axes>',
      'the variable that holds the beams, and its axes, as in W:N,K',
      layoutFlag,
    )
    .option('--json', 'print every SINR, power and margin as JSON')
    .option('--plot <file>', 'draw the allocation as .svg', fileFlag)
    .option(...TRIAL);
  addObjectiveFlags(evaluate).action(async (problem, allocation, flags) =>
    (await import('./evaluate.js')).evaluateCommand(problem, allocation, flags),
  );

  const scenario = program
    .command('scenario')
    .description("draw a problem from the paper's scenario")
    .argument('[file]', "a JSON file of the scenario's options", fileFlag)
    .option('-o, --out <file>', 'write the problem here instead of printing it', fileFlag)
    .option('--channels <file>', 'keep the channels in this .mat or .npz file', fileFlag)
    .option('--seed <number>', 'fixes the draw (1)', numberFlag);
  addScenarioFlags(addObjectiveFlags(scenario), 'Scenario:').action(async (file, flags) =>
    (await import('./scenario.js')).scenarioCommand(file, flags),
  );
}

function addStudyCommands(program: Command): void {
  const sweep = program
    .command('sweep')
    .description('run a study: schemes compared over many draws while one parameter varies')
    .argument('<study>', 'a study file', fileFlag);
  addObjectiveFlags(addStudyFlags(sweep, "draws at each value, instead of the file's")).action(
    async (file, flags) => (await import('./study.js')).sweepCommand(file, flags),
  );

  const reproduce = program
    .command('reproduce')
    .description("make one of the paper's three figures")
    .addArgument(new Argument('<figure>', 'which one').choices(['convergence', 'power', 'elements']));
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

export function createProgram(): Command {
  const program = new Command('irs-urllc')
    .description('Beams and reflecting-surface phases for multicell OFDMA-URLLC networks.')
    .version(version)
    .addHelpText('after', EPILOGUE);
  addSolve(program);
  addFileCommands(program);
  addStudyCommands(program);
  return program;
}
