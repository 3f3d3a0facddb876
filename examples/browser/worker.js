import { paperScenario, solveIrsUrllc } from 'irs-urllc';
import { surfacePowerMap } from 'irs-urllc/channel';

onmessage = ({ data: { scenario, view } }) => {
  try {
    const problem = paperScenario(scenario);
    const began = performance.now();
    const proposed = solveIrsUrllc(problem);
    const ms = performance.now() - began;
    const solutions = {
      'Chosen phases': proposed,
      'Random phases': solveIrsUrllc(problem, { fixedPhases: 'random' }),
      'No surface': solveIrsUrllc(paperScenario({ ...scenario, elements: 0 })),
    };
    const schemes = Object.entries(solutions).map(([name, { userBits, violations }]) => ({
      name,
      userBits,
      missed: violations.map((violation) => violation.user),
    }));
    const { powerW } = surfacePowerMap(scenario, proposed, { ...view, cells: 115 });
    const { backend, status, objectiveValue } = proposed;
    postMessage({ schemes, powerW, ms, backend, status, objectiveValue });
  } catch (error) {
    postMessage({ error: error.message });
  }
};
