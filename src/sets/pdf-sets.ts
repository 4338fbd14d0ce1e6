import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { CONVOLUTION_TYPES } from '../../schemas/names.js';
import { invalidArgument } from '../errors.js';
import type { PdfSetOptions } from '../formats/lhapdf/options.js';
import type { WriteSetOptions, WrittenSet } from '../formats/lhapdf/write.js';
import { type Pdf, withoutMember } from '../pdf/pdf.js';
import { PdfSet } from '../pdf/pdf-set.js';
import { probePdfs } from '../pdf/probe.js';
import { toyPdf } from '../pdf/toy.js';
import type { WriteOptions } from '../store/atomic-write.js';
import { quote, refuseUnknownKeys } from '../wording.js';
import type { FittedSet } from './fitted-set.js';

/** The fit of grids/fit/hera.yaml. Its file is the `set` of that fit's result. */
const BUILT_IN_SET = 'gridfold-hera';

const KEYS = new Set(['searchPath', 'overrides', 'type', 'onWarning']);

/**
 * Opens an LHAPDF6 set: a name on LHAPDF_DATA_PATH, `name/member`, an LHAPDF ID, a folder, a `.tar.gz` or an Arrow copy.
 * Members are read when they are first asked for. The names `gridfold-hera`, `toy` and `probe` are built in.
 */
export async function loadPdfSet(source: string | number, options: PdfSetOptions = {}): Promise<PdfSet> {
  refuseUnknownKeys(options, KEYS, 'loadPdfSet');
  const name = typeof source === 'string' || Number.isInteger(source) ? String(source).trim() : '';
  if (name === '') throw invalidArgument(`A PDF set is given by name, ID or path, not by ${quote(source)}.`);
  if (options.type !== undefined && !CONVOLUTION_TYPES.includes(options.type)) {
    throw invalidArgument(`The type of a set is one of ${CONVOLUTION_TYPES.join(', ')}, not ${quote(options.type)}.`);
  }
  if (options.searchPath !== undefined && !Array.isArray(options.searchPath)) {
    throw invalidArgument(`searchPath must be a list of folders, not ${quote(options.searchPath)}.`);
  }
  if (name === 'toy' || name === 'toy/0') return new PdfSet({ name: 'toy', size: 1, load: () => toyPdf });
  const builtIn = new RegExp(`^${BUILT_IN_SET}(?:/(\\d+))?$`).exec(name);
  if (builtIn !== null) {
    const [{ fittedPdfSet }, { default: definition }] = await Promise.all([
      import('./fitted-set.js'),
      import('./hera.json', { with: { type: 'json' } }),
    ]);
    return fittedPdfSet(definition as FittedSet, Number(builtIn[1] ?? 0));
  }
  const probe = /^probe(?:\/(\d+))?$/.exec(name);
  if (probe !== null)
    return new PdfSet({
      name: 'probe',
      size: probePdfs.length,
      load: (member) => probePdfs[member],
      defaultMember: Number(probe[1] ?? 0),
    });
  return (await import('../formats/lhapdf/read.js')).readLhapdfSet(name, options);
}

/** The name or the whole path of the set that a card names. A path counts from the card. */
export function nameBeside(card: string, name: string): string {
  return existsSync(resolve(dirname(card), withoutMember(name))) ? resolve(dirname(card), name) : name;
}

export function loadPdfSetBeside(card: string, name: string, options?: PdfSetOptions): Promise<PdfSet> {
  return loadPdfSet(nameBeside(card, name), options);
}

/** Writes PDFs as an LHAPDF6 set, which takes the name of its folder. */
export async function writePdfSet(
  pdfs: Pdf | readonly Pdf[],
  folder: string,
  options?: WriteSetOptions,
): Promise<WrittenSet> {
  return (await import('../formats/lhapdf/write.js')).writeLhapdfSet(pdfs, folder, options);
}

/** Stores an LHAPDF6 set in one `.arrow` file, which `loadPdfSet` opens faster. `members` of its `size` were there to copy. */
export async function convertPdfSet(
  source: string,
  path: string,
  options: WriteOptions & Pick<PdfSetOptions, 'searchPath'> = {},
): Promise<{ name: string; members: number; size: number }> {
  refuseUnknownKeys(options, new Set(['overwrite', 'searchPath']), 'convertPdfSet');
  const [{ defaultSearchPath, findSet }, { writeCopy }, { readMember }] = await Promise.all([
    import('../formats/lhapdf/find-set.js'),
    import('../formats/lhapdf/copy.js'),
    import('../formats/lhapdf/set-files.js'),
  ]);
  const { overwrite, searchPath = defaultSearchPath() } = options;
  const { files } = await findSet(String(source).trim(), searchPath);
  const set = await loadPdfSet(source, { searchPath, onWarning: () => {} });
  const members = Array.from({ length: set.size }, (_, index) => readMember(files, index));
  const present = [...members.keys()].filter((index) => members[index] !== undefined);
  // A member that would be refused is not copied, and neither is a set that has none.
  for (const index of present.length > 0 ? present : [0]) set.member(index);
  await writeCopy(files, members, path, { overwrite });
  return { name: files.name, members: present.length, size: set.size };
}
