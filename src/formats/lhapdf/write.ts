import { basename, join, resolve } from 'node:path';
import { invalidArgument, UnsupportedError } from '../../errors.js';
import { GLUON, PHOTON } from '../../grid/partons.js';
import { PARTONS } from '../../pdf/error-measure.js';
import { errorModel } from '../../pdf/error-model.js';
import { type KnotTable, knotTableOf } from '../../pdf/knot-table.js';
import type { Pdf } from '../../pdf/pdf.js';
import { chooseKnots, tableError, tabulate } from '../../pdf/tabulate.js';
import { positiveSetting } from '../../qcd/checks.js';
import { checkFolderWritable, writeFolderAtomically } from '../../store/atomic-folder.js';
import { type WriteOptions, writeAtomically } from '../../store/atomic-write.js';
import { VERSION } from '../../version.js';
import { brief, quote, refuseUnknownKeys } from '../../wording.js';
import { couplingKeys, edgesWithin, type Keys, keyLines, theoryKeys } from './write-info.js';

export interface WriteSetOptions extends WriteOptions {
  readonly description?: string;
  /** As LHAPDF writes it, such as `symmhessian` or `replicas`. Without it the set gives no uncertainty. */
  readonly errorType?: string;
  /** In per cent. */
  readonly confidenceLevel?: number;
  /** The interpolation error that chooses the knots. By default 1e-3 is aimed at, and a miss is no error. */
  readonly tolerance?: number;
  /** Default: the range and the thresholds, in GeV, of the first member. */
  readonly xMin?: number;
  readonly muMin?: number;
  readonly muMax?: number;
  readonly thresholds?: readonly number[];
  /** More keys for the `.info` file. */
  readonly info?: Keys;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface WrittenSet {
  readonly name: string;
  readonly members: number;
  readonly xKnots: number;
  readonly scaleKnots: number;
  /** The largest of all members, for x <= 0.9: what was measured between the knots, with a margin. */
  readonly interpolationError: number;
}

const KEYS = new Set(
  'overwrite description errorType confidenceLevel tolerance xMin muMin muMax thresholds info onProgress'.split(' '),
);
const MOST_MEMBERS = 10_000;
/** The probes do not hit the worst point of a cell. */
const MARGIN = 1.3;

const setName = (folder: string): string => basename(resolve(folder));

function ownFiles(folder: string): (file: string) => boolean {
  const name = setName(folder);
  return (file) => file.startsWith(name) && /^(\.info|_\d{4}\.dat)$/.test(file.slice(name.length));
}

/** Refuses a folder before any work is done for it. */
export function checkSetWritable(folder: string, options: WriteOptions): void {
  if (/\.(arrow|parquet|gz|tgz|tar|info|dat)$/i.test(folder)) {
    throw invalidArgument(`A PDF set is a folder, so its name cannot be ${folder}. Leave out the extension.`);
  }
  checkFolderWritable(folder, ownFiles(folder), options);
}

function rangeOf(pdf: Pdf, options: WriteSetOptions): { xMin: number; edges: number[] } {
  const scales = pdf.theory?.scales ?? pdf.range;
  const limit = (key: 'xMin' | 'muMin' | 'muMax', own: number | undefined): number => {
    if ((options[key] ?? own) === undefined)
      throw invalidArgument(`The PDF states no range, so writing it needs ${key}.`);
    return positiveSetting(key, options[key] ?? own);
  };
  const xMin = limit('xMin', pdf.range?.xMin);
  const [low, high] = [
    limit('muMin', scales && Math.sqrt(scales.q2Min)),
    limit('muMax', scales && Math.sqrt(scales.q2Max)),
  ];
  if (!(xMin < 0.9 && high > 1.001 * low)) {
    throw invalidArgument(
      `A set needs a range, not x from ${xMin} and scales from ${brief(low, 6)} to ${brief(high, 6)} GeV.`,
    );
  }
  const repeated = knotTableOf(pdf)?.knots.q2.filter((q2, k, all) => k > 0 && q2 < all[k - 1] * (1 + 1e-6));
  const given = options.thresholds?.map((mu) => positiveSetting('thresholds', mu) ** 2).sort((a, b) => a - b);
  return {
    xMin,
    edges: edgesWithin(low * low, high * high, given ?? [...(repeated ?? pdf.theory?.flavours.thresholds ?? [])]),
  };
}

/** A tabulated PDF is written on its own knots, where nothing else is asked for, and so loses nothing. */
function ownKnots(
  pdf: Pdf,
  { tolerance, xMin, muMin, muMax, thresholds }: WriteSetOptions,
): ReturnType<typeof chooseKnots> | undefined {
  const knots = knotTableOf(pdf)?.knots;
  return (tolerance ?? xMin ?? muMin ?? muMax ?? thresholds) === undefined && knots?.interpolator === 'logcubic'
    ? knots
    : undefined;
}

function memberText({ knots: { x }, columns, values }: KnotTable, subgrids: readonly Float64Array[]): string {
  const lines: string[] = [];
  let firstRow = 0;
  for (const q2 of subgrids) {
    lines.push('---', x.join(' '), q2.map(Math.sqrt).join(' '), [...columns.keys()].join(' '));
    for (let i = 0; i < x.length; i++) {
      for (let row = firstRow; row < firstRow + q2.length; row++) {
        const at = (row * x.length + i) * columns.size;
        lines.push(
          Array.from(values.subarray(at, at + columns.size), (value) =>
            value === 0 ? '0' : value.toExponential(12),
          ).join(' '),
        );
      }
    }
    firstRow += q2.length;
  }
  return `${lines.join('\n')}\n---\n`;
}

export async function writeLhapdfSet(
  pdfs: Pdf | readonly Pdf[],
  folder: string,
  options: WriteSetOptions = {},
): Promise<WrittenSet> {
  refuseUnknownKeys(options, KEYS, 'writePdfSet');
  const members = [pdfs].flat();
  if (
    members.length === 0 ||
    members.length > MOST_MEMBERS ||
    members.some((pdf) => typeof pdf?.xfxQ2 !== 'function')
  ) {
    throw invalidArgument(`A set is made of 1 to ${MOST_MEMBERS} PDFs, not of ${quote(pdfs)}.`);
  }
  checkSetWritable(folder, options);
  const { description, errorType, confidenceLevel, onProgress } = options;
  const name = setName(folder);
  if (errorType !== undefined && members.length > 1) errorModel(name, members.length, errorType, confidenceLevel);
  const tolerance = positiveSetting('tolerance', options.tolerance ?? 1e-3);
  const { xMin, edges } = rangeOf(members[0], options);
  const { x, subgrids } = ownKnots(members[0], options) ?? chooseKnots(members[0], xMin, edges, tolerance);
  const highest = edges[edges.length - 1];
  const isPresent = (pid: number): boolean =>
    members.some((pdf) => [Math.sqrt(xMin), 0.85].some((at) => pdf.xfxQ2(pid, at, highest) !== 0));
  const pids = [...PARTONS, PHOTON].filter((pid) => pid === GLUON || Math.abs(pid) <= 3 || isPresent(pid));
  const coupling = couplingKeys(members[0], edges);
  let interpolationError = 0;

  const produce = async (temporary: string): Promise<void> => {
    const write = (file: string, text: string): Promise<void> =>
      writeAtomically(join(temporary, file), (sink) => sink(Buffer.from(text)));
    for (const [index, pdf] of members.entries()) {
      const table = tabulate(pdf, x, subgrids, pids);
      interpolationError = Math.max(interpolationError, Number((MARGIN * tableError(pdf, table)).toPrecision(2)));
      if (options.tolerance !== undefined && interpolationError > tolerance) {
        const message = `The tolerance ${brief(tolerance)} cannot be reached: member ${index} of ${name} is interpolated to ${brief(interpolationError)}.`;
        throw new UnsupportedError('NO_CONVERGENCE', message);
      }
      const own = couplingKeys(pdf, edges);
      const PdfType = index === 0 ? 'central' : errorType?.toLowerCase().startsWith('replicas') ? 'replica' : 'error';
      const header = keyLines({ PdfType, Format: 'lhagrid1', ...(keyLines(own) === keyLines(coupling) ? {} : own) });
      await write(`${name}_${String(index).padStart(4, '0')}.dat`, header + memberText(table, subgrids));
      onProgress?.(index + 1, members.length);
    }
    const keys = {
      SetDesc: description ?? `${members[0].name ?? name}, written by gridfold ${VERSION}`,
      Format: 'lhagrid1',
      DataVersion: 1,
      NumMembers: members.length,
      Flavors: pids,
      ErrorType: errorType,
      ErrorConfLevel: confidenceLevel,
      Interpolator: 'logcubic',
      InterpolationError: interpolationError,
      XMin: xMin,
      XMax: 1,
      QMin: Math.sqrt(edges[0]),
      QMax: Math.sqrt(highest),
    };
    await write(`${name}.info`, keyLines({ ...keys, ...theoryKeys(members[0]), ...coupling, ...options.info }));
  };
  await writeFolderAtomically(folder, ownFiles(folder), produce, options);
  return {
    name,
    members: members.length,
    xKnots: x.length,
    scaleKnots: subgrids.reduce((sum, q2) => sum + q2.length, 0),
    interpolationError,
  };
}
