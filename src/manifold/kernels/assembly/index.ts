// The build compiles ../loops twice: with ./lanes.ts in place of their own, and with the files of ./one-subcarrier.
export * from '../loops/index';
