import { paperScenario, solveIrsUrllc } from 'irs-urllc';

onmessage = ({ data: scenario }) => {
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
    postMessage({ schemes, ms, backend: proposed.backend, status: proposed.status });
  } catch (error) {
    postMessage({ error: error.message });
  }
};
