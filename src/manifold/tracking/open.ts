import { isRefusedGrowth } from '../../linalg/heap.js';
import type { Backend } from '../../linalg/workspace.js';
import type { SearchContext } from '../../problem/search.js';
import type { Problem } from '../../problem/types.js';
import type { Searcher } from '../global/searcher.js';
import { acquireKernels, type KernelSpace } from '../kernels/pool.js';
import { openSearcher } from '../open.js';
import { Follower } from './follower.js';
import { SideSearch } from './side-search.js';

/** A follower, and the memory that it holds until it is released. */
export interface Tracking {
  readonly follower: Follower;
  readonly backend: Backend;
  release(): void;
}

/** The side search has a workspace of its own, since it stays on one frame's channels while later frames pass. */
export function openTracking(problem: Problem, context: SearchContext, searchShare: number): Tracking {
  const workspaces: KernelSpace[] = [];
  const release = (): void => workspaces.forEach((workspace) => workspace.release());
  const open = (): Searcher => {
    const workspace = acquireKernels(problem, context);
    workspaces.push(workspace);
    return openSearcher(problem, workspace, context);
  };
  try {
    const follower = new Follower(open(), searchShare > 0 ? new SideSearch(open(), searchShare) : undefined);
    return { follower, backend: workspaces[0].backend, release };
  } catch (cause) {
    release();
    if (!isRefusedGrowth(cause)) throw cause;
    return openTracking(problem, { ...context, backend: 'plain' }, searchShare);
  }
}
