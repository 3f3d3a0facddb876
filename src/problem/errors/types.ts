/** Each entry of g and h is off by an independent complex Gaussian error. The design counts what that leaks as noise. */
export interface GaussianError {
  /** Marks the kind of error. */
  readonly model: 'gaussian';
  /** The variance of each entry's error in g: one for each user, or one for all. Default 0. */
  readonly directVariance?: number | readonly number[];
  /** The same in h. Default 0. */
  readonly irsToUserVariance?: number | readonly number[];
}

/** Each vector g[q, k, l] and h[k, l] is off by an error of bounded norm. The design holds for all such errors. */
export interface BoundedError {
  /** Marks the kind of error. */
  readonly model: 'bounded';
  /** The largest norm of the error in each vector of g: one for each user, or one for all. Default 0. */
  readonly directRadius?: number | readonly number[];
  /** The same in h. Default 0. */
  readonly irsToUserRadius?: number | readonly number[];
}

/** How far the users' true channels g and h may be from the problem's, which are then estimates. F is known. */
export type ChannelError = GaussianError | BoundedError;
