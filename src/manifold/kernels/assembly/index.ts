// The build compiles ../loops with ./lanes.ts in place of ../loops/lanes.ts.
export * from '../loops/index';
