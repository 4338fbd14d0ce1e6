import { fitResultSchema } from '../../schemas/fit-result.js';
import { FormatError, InputError, invalidArgument } from '../../src/errors.js';
import { decodeText } from '../../src/formats/text/decode.js';
import { firstDifference } from '../../src/grid/table.js';
import { readBytes } from '../../src/store/read-file.js';
import { validate } from '../../src/validate.js';
import { quote } from '../../src/wording.js';
import { covarianceOf, replicaDeviations } from './errors.js';
import type { FitResult } from './fit.js';

/** Reads the JSON of a fit. */
export function readFitResult(file: string): FitResult {
  const fail = (problem: string): FormatError =>
    new FormatError('CORRUPT_FILE', `${file} is no result of a fit: ${problem}.`);
  const text = decodeText(file, readBytes(file));
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw fail('it is not JSON');
  }
  return validate(fitResultSchema, value, fail) as FitResult;
}

/** One result from runs of the same fit that each made some of its replicas. */
export function joinReplicas(results: readonly FitResult[]): FitResult {
  const [first] = results;
  if (results.length === 0 || results.some(({ replicas }) => replicas === undefined))
    throw invalidArgument('Only fits with replicas can be joined.');
  const identity = ({ set, points, form, chi2 }: FitResult): unknown =>
    JSON.parse(
      JSON.stringify({
        theory: set.theory,
        formulas: set.formulas,
        names: Object.keys(set.parameters),
        points,
        form,
        chi2: chi2.toFixed(1),
      }),
    );
  for (const [k, result] of results.entries()) {
    const difference = firstDifference(identity(first), identity(result));
    if (difference !== undefined)
      throw new InputError(
        'SETTINGS_MISMATCH',
        `Run ${k + 1} has ${difference[0]} = ${quote(difference[2])}, but the first has ${quote(difference[1])}.`,
      );
  }
  const centre = Object.values(first.set.parameters);
  const all = results
    .flatMap(({ set, replicas = [] }) =>
      replicas.map((replica, k) => ({
        replica,
        change: Object.values(set.parameters).map((value, i) => set.changes[k][i] + (value - centre[i])),
      })),
    )
    .sort((a, b) => a.replica.seed - b.replica.seed || a.replica.index - b.replica.index);
  const twice = all.find(({ replica }, k) => k > 0 && firstDifference(replica, all[k - 1].replica) === undefined);
  if (twice !== undefined)
    throw invalidArgument(`Replica ${twice.replica.index} of seed ${twice.replica.seed} stands in two runs.`);
  const changes = all.map(({ change }) => change);
  const covariance = covarianceOf(replicaDeviations(changes));
  const parameters = first.parameters.map((parameter, i) => ({
    ...parameter,
    error: Math.sqrt(covariance?.[i][i] ?? 0) || undefined,
  }));
  return {
    ...first,
    parameters,
    covariance,
    replicas: all.map(({ replica }) => replica),
    set: { ...first.set, errorType: 'replicas', changes },
  };
}
