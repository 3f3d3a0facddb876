import { IRMA_SETTING_NAMES, type IrmaOptions } from '../irma/options.js';
import { irmaSearch } from '../irma/search.js';
import { manifoldSearch } from '../manifold/search.js';
import type { Search, SearchContext } from '../problem/search.js';
import type { MethodName } from '../problem/solution.js';
import type { Problem } from '../problem/types.js';

/** The settings that belong to one method alone. */
export type MethodSettings = IrmaOptions;

export interface Method {
  /** The form that it needs of a custom constraint. */
  readonly form: 'smooth' | 'lifted';
  /** The names of its own settings. */
  readonly settings: readonly string[];
  /** What cuts its search to the least, for a problem already proved infeasible. */
  readonly brief: Partial<SearchContext>;
  /** Whether a solve from a given start takes little longer than that proof. */
  readonly quickFromStart: boolean;
  /** Whether it is quick enough to search once more, for the highest share of floors that it cannot meet. */
  readonly seeksShare: boolean;
  /** Checks the settings and the problem's size at once. The work starts when the search is first advanced. */
  start(problem: Problem, context: SearchContext, settings: MethodSettings): Search;
}

export const METHODS: Readonly<Record<MethodName, Method>> = {
  manifold: {
    form: 'smooth',
    settings: [],
    brief: { effort: 0 },
    quickFromStart: true,
    seeksShare: true,
    start: manifoldSearch,
  },
  irma: {
    form: 'lifted',
    settings: IRMA_SETTING_NAMES,
    brief: { deadline: 0 },
    quickFromStart: false,
    seeksShare: false,
    start: irmaSearch,
  },
};

export const SETTING_NAMES: readonly string[] = Object.values(METHODS).flatMap((method) => method.settings);
