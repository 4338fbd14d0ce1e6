import type { Slha } from '../../../schemas/model-source.js';
import { FormatError } from '../../errors.js';
import { readBytes } from '../../store/read-file.js';
import { quote } from '../../wording.js';
import { decodeText } from '../text/decode.js';
import { typedNumber } from '../text/typed-number.js';

/** Skands et al., hep-ph/0311123. XSECTION blocks are passed over. */
export function parseSlha(file: string, text: string): Slha {
  const slha: Slha = { blocks: [], decays: [] };
  let section: 'BLOCK' | 'DECAY' | 'XSECTION' | undefined;
  for (const [index, line] of text.split('\n').entries()) {
    const content = line.split('#')[0].trim();
    if (content === '') continue;
    const fail = (problem: string): never => {
      throw new FormatError('CORRUPT_FILE', `${file}, line ${index + 1}: ${problem}, not ${quote(content)}.`);
    };
    const words = content.split(/\s+/);
    const numbers = words.map((word) => typedNumber(word) ?? Number.NaN);
    const keyword = words[0].toUpperCase();
    if (keyword === 'BLOCK') {
      const given = /\sQ\s*=\s*(\S*)/i.exec(content);
      const scale = given === null ? undefined : (typedNumber(given[1]) ?? 0);
      if (words.length < 2 || (scale !== undefined && scale <= 0)) fail('write BLOCK name, or BLOCK name Q= scale');
      slha.blocks.push({ name: words[1].toUpperCase(), ...(scale === undefined ? {} : { scale }), entries: [] });
      section = keyword;
    } else if (keyword === 'DECAY' || keyword === 'DECAY1L') {
      if (!Number.isInteger(numbers[1]) || !(numbers[2] >= 0)) fail('write DECAY, a PDG code and a width');
      slha.decays.push({ pdg: numbers[1], width: numbers[2], channels: [] });
      section = 'DECAY';
    } else if (keyword === 'XSECTION') {
      section = keyword;
    } else if (section === 'DECAY') {
      const [branching, count, ...products] = numbers;
      if (Number.isNaN(branching) || products.length !== count || !products.every(Number.isInteger)) {
        fail('a decay is a branching ratio, the number of products, and their PDG codes');
      }
      slha.decays[slha.decays.length - 1].channels.push({ branching, products });
    } else if (section === 'BLOCK') {
      const key = numbers.slice(0, -1);
      const value = numbers[key.length];
      const block = slha.blocks[slha.blocks.length - 1];
      if (key.every(Number.isInteger) && !Number.isNaN(value)) block.entries.push({ key, value });
      else if (block.name === 'MASS') fail('a mass is a PDG code and a number');
      else block.otherRows = [...(block.otherRows ?? []), words];
    } else if (section === undefined) fail('an SLHA file starts with BLOCK or DECAY');
  }
  if (section === undefined) throw new FormatError('UNKNOWN_FORMAT', `${file} holds no BLOCK and no DECAY.`);
  return slha;
}

export function readSlha(path: string): Slha {
  return parseSlha(path, decodeText(path, readBytes(path)));
}
