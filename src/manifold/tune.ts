export const T: Record<string, number> =
  new Proxy({} as Record<string, number>, {}) && JSON.parse(process.env.T ?? '{}');
export const stats = { steps: 0, evals: 0, grads: 0, iters: 0, updates: 0 };
