// The SIMD kernels. ../kernels.ts says what each computes, and ../plain-kernels.ts holds their twins.
export { gemm } from './gemm';
export { addRows, rank2, solveUpper, symv } from './matrix-vector';
export { addEntryProducts, addSparseRows, sampleProduct, scatter, sparseTimes } from './sparse';
export { symmetrize, transpose } from './transpose';
export { axpy, dot, rotate, scale } from './vector';
