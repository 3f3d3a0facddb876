// The part of a study that needs Node. It is loaded only when a folder, a module or worker threads are asked for.
export { fitToAddressSpace } from '../../threads/address-space.js';
export { loadFolder, openFolder } from './folder.js';
export { readManifest } from './manifest.js';
export { mergeFolders } from './merge.js';
export { locateModules } from './modules.js';
export { trialsOnWorkers } from './trial-pool.js';
