// Kernels are given offsets in doubles; inside, they work with byte addresses.

function address(offset: i32): usize {
  return (<usize>offset) << 3;
}

function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** sum + a·b */
function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export { addProduct, address, sumLanes };
