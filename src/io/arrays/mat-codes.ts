/** Numbers fixed by MathWorks' "MAT-File Format": element types, array classes and flags. */
export const MAT = {
  headerBytes: 128,
  level5Version: 0x0100,
  hdf5Version: 0x0200,
  /** The letters MI as one 16-bit number, which shows the byte order. */
  endianMark: 0x4d49,
  int8: 1,
  uint16: 4,
  int32: 5,
  uint32: 6,
  double: 9,
  matrix: 14,
  compressed: 15,
  utf16: 17,
  cellClass: 1,
  structClass: 2,
  charClass: 4,
  sparseClass: 5,
  doubleClass: 6,
  lastNumericClass: 15,
  opaqueClass: 17,
  complexFlag: 0x0800,
} as const;
