import type { Metadata } from 'h5wasm';
import { indices } from '../../core/collections';
import { error, type Finding } from '../../core/finding';
import { InputError, isInputError, quote, unlessRefused } from '../../core/input-error';
import { MAX_ELEMENTS, MAX_VARIABLES, refuseIfTooDeep, refuseIfTooLarge, refuseIfTooMany } from '../limits';
import { ASSUMED } from '../sources';
import { textOf } from '../text';
import { parseType, shaped, typeName, type NumberArray } from './array';
import { freshLibrary, type Library } from './hdf5-library';
import { usableArrays } from './mat';
import { complexIn } from './records';
import { MAX_LABELS } from './stack';

// HDF5, and the MAT-file that MATLAB writes in it with -v7.3. The library is large, so this module is loaded on demand.

const TYPE = { integer: 0, float: 1, compound: 6, reference: 7 };
const [PATH, REFERRED] = ['/opened.h5', '/#refs#'];

/** The library hands values over in the machine's byte order. */
const typeOf = ({ type, signed, size }: Metadata) =>
  type > TYPE.float ? undefined : typeName(type === TYPE.float ? 'f' : signed ? 'i' : 'u', size, false);

class Reader {
  readonly arrays: NumberArray[] = [];
  readonly findings: Finding[] = [];
  readonly unusable: string[] = [];
  private variables = 0;
  private elements = 0;
  private inflated = 0;
  private referred?: Map<string, string>;

  constructor(
    private readonly library: Library,
    private readonly name: string,
    private readonly file: bigint,
    private readonly isMatlab: boolean,
  ) {}

  /** What the library writes to its own memory. */
  private bytesOf(length: number, write: (pointer: bigint) => void): Uint8Array {
    refuseIfTooLarge(this.name, (this.inflated += length), 'inflated');
    const pointer = this.library._malloc(length);
    write(BigInt(pointer));
    const bytes = this.library.HEAPU8.slice(pointer, pointer + length);
    this.library._free(pointer);
    return bytes;
  }

  private dataOf(path: string, { size, total_size: length }: Metadata): Uint8Array {
    return this.bytesOf(length * size, (pointer) =>
      this.library.get_dataset_data(this.file, path, null, null, null, pointer),
    );
  }

  /** MATLAB's class of a variable, or `other` if it is not stored as plain numbers. */
  private classOf(path: string): string {
    const { library, file } = this;
    const names = this.isMatlab ? library.get_attribute_names(file, path) : [];
    if (names.some((name) => /^MATLAB_(empty|sparse|object_decode)$/.test(name))) return 'other';
    if (!names.includes('MATLAB_class')) return '';
    const { size, total_size: length, vlen } = library.get_attribute_metadata(file, path, 'MATLAB_class');
    return vlen
      ? ''
      : textOf(
          this.bytesOf(size * length, (pointer) =>
            library.get_attribute_data(file, path, 'MATLAB_class', pointer),
          ),
        );
  }

  /** The library would search the whole file for each reference. */
  private pathOf(reference: Uint8Array): string | undefined {
    const { library, file } = this;
    if (!this.referred) {
      const paths = library.get_names(file, REFERRED, false).map((key) => `${REFERRED}/${key}`);
      this.referred = new Map(
        paths.map((path) => [String(library.create_object_reference(file, path)), path]),
      );
    }
    return this.referred.get(String(reference));
  }

  private readNumbers(path: string, metadata: Metadata, name: string): void {
    const { shape, size, total_size: length, compound_type: compound } = metadata;
    const members = compound?.members.map((member) => ({ ...member, type: typeOf(member) }));
    const type = typeOf(metadata) ?? '';
    if (!shape || !length || !(members?.every((member) => member.type) ?? parseType(type))) return;
    const bytes = this.dataOf(path, metadata);
    // Records of other things may stand beside the samples.
    const values = members
      ? unlessRefused(() => complexIn(name, bytes, size, members))
      : { type, unit: 1, re: parseType(type)?.numbersIn(bytes) ?? bytes };
    if (!values) return;
    // MATLAB keeps its columns together, so HDF5 has its axes in reverse.
    const matrix = shaped(this.isMatlab ? shape.toReversed() : shape, this.isMatlab, values, values.unit);
    const container = this.isMatlab ? 'MATLAB' : 'HDF5';
    if (matrix) this.arrays.push({ name, container, type: values.type, ...matrix, findings: [] });
    else this.unusable.push(name);
    this.readAttributes(path, name);
  }

  /** Single numbers, such as a frame rate, are often attributes. */
  private readAttributes(path: string, parent: string): void {
    const { library, file } = this;
    for (const key of this.isMatlab ? [] : library.get_attribute_names(file, path).slice(0, MAX_LABELS)) {
      const metadata = library.get_attribute_metadata(file, path, key);
      const type = typeOf(metadata) ?? '';
      const parsed = metadata.total_size === 1 && parseType(type);
      if (!parsed) continue;
      const bytes = this.bytesOf(metadata.size, (pointer) =>
        library.get_attribute_data(file, path, key, pointer),
      );
      const matrix = { rows: 1, columns: 1, rowStep: 0, columnStep: 0, re: parsed.numbersIn(bytes) };
      this.arrays.push({
        name: parent ? `${parent}.${key}` : key,
        container: 'HDF5',
        type,
        ...matrix,
        findings: [],
      });
    }
  }

  private read(path: string, parent: string, key: string, depth: number): void {
    const name = parent && key ? `${parent}.${key}` : parent + key;
    refuseIfTooDeep(this.name, depth);
    const { library, file } = this;
    const type = library.get_type(file, path);
    const isGroup = type === library.H5G_GROUP;
    const kind = isGroup || type === library.H5G_DATASET ? this.classOf(path) : 'other';
    if (kind === 'other' || kind === 'char') return;
    if (isGroup) return this.readGroup(path, name, depth + 1);
    const metadata = library.get_dataset_metadata(file, path);
    if (metadata.type !== TYPE.reference || !this.isMatlab) return this.readNumbers(path, metadata, name);
    const { size, total_size: length } = metadata;
    refuseIfTooMany(this.name, (this.elements += length), MAX_ELEMENTS, 'element');
    const references = this.dataOf(path, metadata);
    // A field of a struct array is a list of references, as a cell is.
    for (const n of indices(length)) {
      const own = this.pathOf(references.subarray(n * size, (n + 1) * size));
      if (own)
        this.read(own, kind === 'cell' ? `${name}{${n + 1}}` : `${parent}(${n + 1}).${key}`, '', depth + 1);
    }
  }

  readGroup(path: string, name: string, depth: number): void {
    // What cells and objects hold is under names such as #refs#.
    const keys = this.library
      .get_names(this.file, path || '/', false)
      .filter((key) => !this.isMatlab || !key.startsWith('#'));
    if (path.startsWith(REFERRED))
      refuseIfTooMany(this.name, (this.elements += keys.length), MAX_ELEMENTS, 'element');
    else refuseIfTooMany(this.name, (this.variables += keys.length), MAX_VARIABLES, 'variable');
    this.readAttributes(path || '/', name);
    for (const key of keys) {
      try {
        this.read(`${path}/${key}`, name, key, depth);
      } catch (thrown) {
        if (isInputError(thrown)) throw thrown;
        const message = `The variable ${quote(name ? `${name}.${key}` : key)} is damaged, fails its checksum, or is packed in a way that is not known. It is left out.`;
        if (!this.findings.length) this.findings.push(error('file', message, ASSUMED.damage));
      }
    }
  }
}

/** Gives a function that reads one file: every array of numbers, those in structs and cells too. */
export async function loadHdf5() {
  const library = await freshLibrary();
  return (name: string, bytes: Uint8Array, isMatlab: boolean): NumberArray[] => {
    library.FS.writeFile(PATH, bytes, { canOwn: true } as object);
    try {
      const reader = new Reader(
        library,
        name,
        library.open(PATH, library.H5F_ACC_RDONLY, false, -1, -1),
        isMatlab,
      );
      reader.readGroup('', '', 0);
      return usableArrays(name, reader);
    } catch (thrown) {
      if (isInputError(thrown)) throw thrown;
      throw new InputError(
        `${name} is ${isMatlab ? 'a MATLAB v7.3' : 'an HDF5'} file that is cut short or damaged.`,
      );
    }
  };
}

export type ReadHdf5 = Awaited<ReturnType<typeof loadHdf5>>;
