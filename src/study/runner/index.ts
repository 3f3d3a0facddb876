// The part of a study that needs Node. It is loaded only when a folder or worker threads are asked for.
export { openFolder } from './folder.js';
export { mergeFolders } from './merge.js';
export { startPool } from './pool.js';
