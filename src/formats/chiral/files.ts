import { stringify } from 'yaml';
import { chiralFileSchema } from '../../../schemas/chiral.js';
import { INPUT_NAMES, P4_CONSTANTS, P6_CONSTANTS } from '../../../schemas/chiral-names.js';
import { invalidArgument } from '../../errors.js';
import { type WriteOptions, writeAtomically } from '../../store/atomic-write.js';
import { readBytes } from '../../store/read-file.js';
import { readCard } from '../card.js';
import { decodeText } from '../text/decode.js';
import { type Block, type Blocks, chironText, isChironText, parseChiron } from './chiron.js';

/** Reads meson inputs and low-energy constants: our YAML or JSON, or CHIRON's text, told by content. */
export function readChiralFile(file: string): Blocks {
  const text = decodeText(file, readBytes(file));
  if (isChironText(text)) return parseChiron(file, text);
  const all: Block = readCard(file, chiralFileSchema, new Set(['name'])).settings;
  const blockOf = (own: readonly string[], shared: readonly string[]): Block | undefined => {
    const given = (names: readonly string[]): string[] => names.filter((name) => all[name] !== undefined);
    if (given(own).length === 0) return undefined;
    return Object.fromEntries(given([...own, ...shared]).map((name) => [name, all[name]]));
  };
  const masses = INPUT_NAMES.filter((name) => name !== 'mu');
  return {
    inputs: blockOf(masses, ['mu']),
    Li: blockOf([...P4_CONSTANTS, 'name'], ['mu']),
    Ci: blockOf(P6_CONSTANTS, ['mu']),
  };
}

/** The format goes by the extension: `.yaml`, `.json`, or `.dat` and `.txt` for CHIRON's. */
export async function writeChiralFile(
  path: string,
  kind: 'inputs' | 'lecs',
  block: Block,
  options?: WriteOptions,
): Promise<void> {
  let text: string;
  if (/\.(dat|txt)$/i.test(path)) text = chironText(kind, block);
  else if (/\.json$/i.test(path)) text = `${JSON.stringify(block, undefined, 2)}\n`;
  else if (/\.ya?ml$/i.test(path)) text = stringify(block);
  else throw invalidArgument(`${path}: end the name in .yaml or .json, or in .dat for the text form of CHIRON.`);
  await writeAtomically(path, (sink) => sink(Buffer.from(text)), options);
}
