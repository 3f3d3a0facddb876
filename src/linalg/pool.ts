import type { Kernels } from './kernels.js';
import { plainKernels } from './plain-kernels.js';
import { WASM_BASE64 } from './wasm.generated.js';
import { KernelPool } from './workspace.js';

export const algebraPool = /* @__PURE__ */ new KernelPool<Kernels>(WASM_BASE64, plainKernels);
