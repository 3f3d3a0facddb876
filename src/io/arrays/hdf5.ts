// The only file that loads h5wasm. The build makes it one chunk, which is imported when a MAT v7.3 file is first met.
import { Dataset, File, Group, ready } from 'h5wasm';

const library = await ready;
library.activate_throwing_error_handler();

/** A group or a dataset, with as little of HDF5 as a MAT file needs. Shapes are row-major. */
export interface Hdf5Node {
  attribute(name: string): unknown;
  /** Present for a group. */
  readonly members?: { readonly names: readonly string[]; get(name: string): Hdf5Node | undefined };
  /** Present for a dataset. */
  readonly data?: {
    readonly shape: readonly number[];
    readonly type: Dataset['metadata'];
    /** The raw entries of a block. */
    read(offset: readonly number[], count: readonly number[]): Uint8Array;
    /** For a dataset of references: what each points to. */
    targets(): (index: number) => Hdf5Node | undefined;
  };
}

let opened = 0;
const closer = new FinalizationRegistry<{ id: bigint; name: string }>(({ id, name }) => {
  library.close_file(id);
  library.FS.unlink(name);
});

function readBlock(dataset: Dataset, offset: readonly number[], count: readonly number[]): Uint8Array {
  const length = count.reduce((product, one) => product * one, dataset.metadata.size);
  const at = library._malloc(length) >>> 0;
  if (at === 0) throw new RangeError('out of memory');
  try {
    const [counts, offsets] = [count, offset].map((list) => list.map(BigInt));
    library.get_dataset_data(
      dataset.file_id,
      dataset.path,
      counts,
      offsets,
      count.map(() => 1n),
      BigInt(at),
    );
    return library.HEAPU8.slice(at, at + length);
  } finally {
    library._free(at);
  }
}

/** Every node holds its `file`, which stays open for as long as any of them is in use. */
function nodeOf(entity: unknown, file: File): Hdf5Node | undefined {
  if (!(entity instanceof Group || entity instanceof Dataset)) return undefined;
  const attribute = (name: string): unknown =>
    file && name in entity.attrs ? entity.get_attribute(name, true) : undefined;
  if (entity instanceof Group)
    return { attribute, members: { names: entity.keys(), get: (name) => nodeOf(entity.get(name), file) } };
  const targets = (): ((index: number) => Hdf5Node | undefined) => {
    const references = [entity.value].flat() as Parameters<File['dereference']>[0][];
    return (index) => nodeOf(file.dereference(references[index]), file);
  };
  const type = entity.metadata;
  return {
    attribute,
    data: {
      shape: type.shape ?? [],
      type,
      read: (offset, count) => readBlock(entity, offset, count),
      targets,
    },
  };
}

export function openHdf5(bytes: Uint8Array): Hdf5Node {
  const name = `/${opened++}.h5`;
  // With `canOwn` the bytes are used where they lie.
  library.FS.writeFile(name, bytes, { canOwn: true } as object);
  try {
    const file = new File(name, 'r');
    closer.register(file, { id: file.file_id, name });
    return nodeOf(file, file) as Hdf5Node;
  } catch (error) {
    library.FS.unlink(name);
    throw error;
  }
}
