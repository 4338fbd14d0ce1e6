import { FLAVOUR_ASSUMPTIONS } from '../../../schemas/names.js';
import type { FkRecord, GridHeader, Label } from '../../grid/grid.js';

// What PineAPPL has no field for travels in its metadata.

const OWN = {
  folded: 'gridfold_folded',
  frozen: 'gridfold_frozen',
  energy: 'gridfold_energy',
  history: 'gridfold_history',
  fk: 'gridfold_fk',
};

/** The keys that hold the labels, which a grid has as fields of its own. */
export function isLabelKey(key: string): boolean {
  return /^(x\d+|y)_(label|unit)$/.test(key);
}

/** PineAPPL keeps the metadata when it folds a grid, so the word that a grid is not folded holds only with its size. */
const unfolded = (weights: number): string => `no, with ${weights} weights`;

export function toKeys(
  { metadata, labels, folded, scales, energy, provenance, fk }: GridHeader,
  weights: number,
): [string, string][] {
  const keys = new Map(Object.entries(metadata));
  const setLabel = (key: string, { name, unit }: Label, fallback: string): void => {
    if (name !== (keys.get(`${key}_label`) || fallback)) {
      keys.set(`${key}_label`, name);
      keys.delete(`${key}_label_tex`);
    }
    if (unit !== (keys.get(`${key}_unit`) ?? '')) keys.set(`${key}_unit`, unit);
  };
  for (const [d, label] of labels.dimensions.entries()) setLabel(`x${d + 1}`, label, `x${d + 1}`);
  setLabel('y', labels.value, 'value');
  keys.set(OWN.folded, folded ? 'yes' : unfolded(weights));
  if (scales.frozen !== undefined) keys.set(OWN.frozen, scales.frozen.join());
  if (fk !== undefined) keys.set(OWN.fk, JSON.stringify(fk)).set('fk_assumptions', fk.assumptions);
  if (energy !== undefined) keys.set(OWN.energy, String(energy));
  if (provenance.history.length > 0)
    keys.set(OWN.history, provenance.history.map((step) => step.replaceAll('\n', ' ')).join('\n'));
  return [...keys].sort(([a], [b]) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
}

export interface FromKeys extends Pick<GridHeader, 'metadata' | 'labels' | 'energy' | 'fk'> {
  /** Undefined if the file does not say. */
  readonly folded: boolean | undefined;
  readonly frozen: GridHeader['scales']['frozen'];
  readonly history: readonly string[];
}

/** A key that another program has rewritten says nothing. */
function fkRecord(text: string | undefined): FkRecord | undefined {
  if (text === undefined) return undefined;
  try {
    const { theory, alphasAtZ, xiR, xiF, xiA, assumptions, orders, photonDropped, flavours, transversity } =
      JSON.parse(text);
    const sound =
      theory.mu0 > 0 &&
      [alphasAtZ, xiR, xiF, xiA].every((value) => Number.isFinite(value) && value > 0) &&
      FLAVOUR_ASSUMPTIONS.includes(assumptions) &&
      orders.every((order: number) => Number.isInteger(order) && order >= 0);
    return sound
      ? {
          theory,
          alphasAtZ,
          xiR,
          xiF,
          xiA,
          assumptions,
          orders,
          photonDropped: photonDropped === true,
          ...(Number.isInteger(flavours) && flavours > 0 && { flavours }),
          ...(transversity === true && { transversity }),
        }
      : undefined;
  } catch {
    return undefined;
  }
}

export function fromKeys(keys: GridHeader['metadata'], dimensions: number, weights: number): FromKeys {
  const label = (key: string, fallback: string): Label => ({
    name: keys[`${key}_label`] || fallback,
    unit: keys[`${key}_unit`] ?? '',
  });
  const energy = Number(keys[OWN.energy]);
  return {
    metadata: Object.fromEntries(Object.entries(keys).filter(([key]) => !Object.values(OWN).includes(key))),
    labels: {
      dimensions: Array.from({ length: dimensions }, (_, d) => label(`x${d + 1}`, `x${d + 1}`)),
      value: label('y', 'value'),
    },
    folded: keys[OWN.folded] === 'yes' || (keys[OWN.folded] === unfolded(weights) ? false : undefined),
    energy: energy > 0 && energy < Infinity ? energy : undefined,
    fk: fkRecord(keys[OWN.fk]),
    frozen: keys[OWN.frozen]?.split(',').filter((factor) => factor === 'xiF' || factor === 'xiA'),
    history: keys[OWN.history]?.split('\n') ?? [],
  };
}
