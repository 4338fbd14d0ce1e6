import { type MesonInputs, mesonInputs, requireOneScale } from '../../src/chiral/inputs.js';
import { Lecs } from '../../src/chiral/lecs/lecs.js';
import { FormatError } from '../../src/errors.js';
import { readChiralFile, writeChiralFile } from '../../src/formats/chiral/files.js';
import type { WriteOptions } from '../../src/store/atomic-write.js';

/** Reads our YAML or JSON, or the text that CHIRON writes. A constant that the file does not give is 0. */
export function readLecs(file: string): Lecs {
  const { Li, Ci } = readChiralFile(file);
  if (Li === undefined && Ci === undefined)
    throw new FormatError('INVALID_DATA', `${file} holds no low-energy constants.`);
  if (Li?.mu !== undefined && Ci?.mu !== undefined)
    requireOneScale(`${file}: the L_i`, Number(Li.mu), 'the C_i', Number(Ci.mu));
  return Lecs.of({ ...Ci, ...Li });
}

export function readMesonInputs(file: string): MesonInputs {
  const { inputs } = readChiralFile(file);
  if (inputs === undefined) throw new FormatError('INVALID_DATA', `${file} holds none of mpi, mk, meta and fpi.`);
  return mesonInputs(inputs);
}

/** By the extension: `.yaml`, `.json`, or `.dat` for CHIRON. */
export function writeLecs(lecs: Lecs, path: string, options?: WriteOptions): Promise<void> {
  return writeChiralFile(path, 'lecs', lecs.toJSON(), options);
}

export function writeMesonInputs(inputs: MesonInputs, path: string, options?: WriteOptions): Promise<void> {
  return writeChiralFile(path, 'inputs', mesonInputs(inputs), options);
}
