import type { Slha } from '../../../schemas/model-source.js';
import { VERSION } from '../../version.js';

/** The cross section of one final state, as in the XSECTION extension of the accord. */
export interface SlhaCrossSection {
  readonly sqrtS: number;
  readonly incoming: readonly number[];
  readonly outgoing: readonly number[];
  readonly picobarn: number;
  /** The LHAPDF number of the PDF set; 0 without one. */
  readonly pdf?: number;
  readonly comment?: string;
}

const real = (value: number): string =>
  value
    .toExponential(10)
    .replace(/e([+-])(\d)$/, 'e$10$2')
    .toUpperCase()
    .padStart(18);
const codes = (values: readonly number[], width: number): string =>
  values.map((value) => ` ${String(value).padStart(width)}`).join('');
const remark = (text?: string): string => (text ? `  # ${text.replace(/\s+/g, ' ')}` : '');

/** The text of an SLHA file. QNUMBERS blocks carry their PDG code in the name, as in `QNUMBERS 32`. */
export function formatSlha({ blocks, decays }: Slha, crossSections: readonly SlhaCrossSection[] = []): string {
  const lines = [
    ...blocks.flatMap(({ name, scale, entries }) => [
      `BLOCK ${name}${scale === undefined ? '' : ` Q=${real(scale)}`}`,
      ...entries.map(({ key, value, comment }) => {
        const shown = name.startsWith('QNUMBERS') ? codes([value], 4) : ` ${real(value)}`;
        return `${codes(key, 9)}${shown}${remark(comment)}`;
      }),
    ]),
    ...decays.flatMap(({ pdg, width, comment, channels }) => [
      `DECAY${codes([pdg], 9)} ${real(width)}${remark(comment)}`,
      ...channels.map(
        ({ branching, products, comment: names }) =>
          `${real(branching)}${codes([products.length], 3)}${codes(products, 9)}${remark(names)}`,
      ),
    ]),
    ...crossSections.flatMap(({ sqrtS, incoming, outgoing, picobarn, pdf = 0, comment }) => [
      `XSECTION ${real(sqrtS)}${codes([...incoming, outgoing.length, ...outgoing], 1)}${remark(comment)}`,
      `  0 0 0 1.0 1.0 ${pdf} ${real(picobarn)} gridfold ${VERSION}`,
    ]),
  ];
  return `${lines.join('\n')}\n`;
}
