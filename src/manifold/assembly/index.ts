// The build compiles ../kernels with ./lanes.ts in place of ../kernels/lanes.ts.
export * from '../kernels/index';
