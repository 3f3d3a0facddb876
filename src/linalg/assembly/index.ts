// The SIMD kernels. ../kernels.ts says what each computes, and ../plain-kernels.ts holds their twins.
export { gemm } from './gemm';
export { addRows, rank2, symv } from './matrix-vector';
export { addSparseRows, scatter, sparseTimes } from './sparse';
export { axpy, dot, rotate, scale } from './vector';
