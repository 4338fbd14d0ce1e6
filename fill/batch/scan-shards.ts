import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type ScanResult, scanCardSchema, TEXT_KEYS } from '../../schemas/scan.js';
import { InputError, invalidArgument } from '../../src/errors.js';
import { readCard } from '../../src/formats/card.js';
import { firstDifference } from '../../src/grid/table.js';
import { nameBeside } from '../../src/sets/pdf-sets.js';

/** Inputs of `gridfold scan` that must be studied together, and the files behind them. */
interface Group {
  readonly words: readonly string[];
  readonly files: readonly string[];
}

const fileOf = (input: string): string => (existsSync(input) ? input : input.replace(/^\s*\w+\s*=\s*/, ''));

/**
 * A shard is one group with one choice of sets. Formulas and covariances tie the grids into one group.
 * Ratios and pulls are against the first set, so that goes with each of the others.
 */
export function cutScan(
  inputs: readonly string[],
  pdfs: readonly string[] | undefined,
  args: readonly string[],
): { groups: Group[]; sets: string[][] } {
  const file = inputs.find((input) => /\.(ya?ml|json)$/i.test(input));
  if (inputs.length === 0 || (file !== undefined && inputs.length > 1))
    throw invalidArgument('A scan takes one card, or grids.');
  const card = file === undefined ? undefined : { file, ...readCard(file, scanCardSchema, TEXT_KEYS).settings };
  const [first, ...others] = pdfs ?? card?.pdfs?.map((name) => nameBeside(card.file, String(name))) ?? [];
  if (first === undefined) throw invalidArgument('A PDF is missing. Give a set with --pdf.');
  const ofCard = Object.values(card?.grids ?? {}).map((grid) => resolve(dirname(file ?? ''), grid.file));
  const isTied = args.some((arg) => /^--(observable|covariance)\b/.test(arg));
  return {
    groups: (isTied ? [inputs] : inputs.map((input) => [input])).map((words) => ({
      words,
      files: [...words.map(fileOf), ...ofCard],
    })),
    sets: others.length === 0 ? [[first]] : others.map((other) => [first, other]),
  };
}

/** The shards of one group, as if all sets had been studied at once. */
function joinSets(parts: readonly ScanResult[]): ScanResult {
  const [first] = parts;
  const all = <T>(listOf: (part: ScanResult) => readonly T[]): T[] =>
    parts.flatMap((part, k) => listOf(part).slice(k === 0 ? 0 : 1));
  return {
    ...first,
    pdfs: all(({ pdfs }) => pdfs),
    observables: first.observables.map((observable, k) => ({
      ...observable,
      bins: observable.bins.map((bin, b) => ({ ...bin, results: all((part) => part.observables[k].bins[b].results) })),
    })),
    ...(first.covariance && { covariance: all(({ covariance = [] }) => covariance) }),
  };
}

/** The whole study from the results of its shards, in their order. */
export function joinScans(parts: readonly ScanResult[], perGroup: number): ScanResult {
  const groups = Array.from({ length: parts.length / perGroup }, (_, k) =>
    joinSets(parts.slice(k * perGroup, (k + 1) * perGroup)),
  );
  const observables = groups.flatMap((group) => group.observables);
  const odd = groups.find(({ scalePoints }) => firstDifference(scalePoints ?? [], groups[0].scalePoints ?? []));
  if (odd !== undefined) {
    const message = `${odd.observables[0].name} and ${observables[0].name} have different scale points by default. Give --scales.`;
    throw new InputError('SETTINGS_MISMATCH', message);
  }
  const twice = observables.find(({ name }, k) => observables.findIndex((other) => other.name === name) !== k);
  if (twice !== undefined) throw invalidArgument(`Two grids are called ${twice.name}. Name them, as in a=FILE.`);
  const warnings = new Map(parts.flatMap((part) => part.warnings).map((warning) => [warning.message, warning]));
  const extrapolated = parts.some((part) => part.extrapolated);
  return { ...groups[0], observables, extrapolated, warnings: [...warnings.values()] };
}
