import { FLAVOUR_ASSUMPTIONS } from '../../schemas/names.js';
import { SettingError } from '../../src/errors.js';
import { densityTypeOf } from '../../src/evolution/density-types.js';
import type { Theory } from '../../src/evolution/dglap/theory.js';
import type { XGrid } from '../../src/evolution/dglap/x-grid.js';
import { announcedTheory, EVOLVE_KEYS } from '../../src/evolution/evolve.js';
import { evolutionOperators } from '../../src/evolution/operators.js';
import { checkedGrid, createGrid } from '../../src/grid/create-grid.js';
import { type Block, type Grid, isFragmentation } from '../../src/grid/grid.js';
import { logarithmsAt, SCALE_FACTORS, type ScalePoint } from '../../src/grid/orders.js';
import { type ScaleForm, scaleOf } from '../../src/grid/scale-forms.js';
import { Memo } from '../../src/memo.js';
import { choiceSetting, positiveSetting } from '../../src/qcd/checks.js';
import type { DensityType } from '../../src/qcd/splitting.js';
import { Z_MASS } from '../../src/qcd/z-mass.js';
import { VERSION } from '../../src/version.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { brief, refuseUnknownKeys } from '../../src/wording.js';
import { Evolver } from './evolver.js';
import { foldSheets } from './fold.js';
import { inputBasis, usualAssumptions } from './input-basis.js';
import { checkedNodes, evolutionNodes, interpolatedNodes } from './input-nodes.js';
import { TableOutput } from './output.js';
import { FK_KEYS, type FkSettings, type FkTheory } from './settings.js';
import { forEachScaleNode, type ScaleReading, SheetBuilder } from './sheets.js';
import { type Source, sourceOf } from './source.js';

/** The size of a table grows as the square of its nodes, and this meets a closure of 1e-4 with room to spare. */
const USUAL_TOLERANCE = 1e-5;
/** A grid whose weights all lie higher still gets the subgrids from here up. */
const MOST_X_MIN = 0.1;

function typesOf({ convolutions }: Grid, wish: DensityType | undefined): DensityType[] {
  const types = convolutions.map(({ type }) => densityTypeOf(type, wish === 'transversity'));
  if (wish === undefined || types.includes(wish)) return types;
  throw new SettingError(['type'], `= ${wish} does not fit the grid, which needs ${[...new Set(types)].join(' and ')}`);
}

function readingOf(grid: Grid, { orders }: Source, theory: Theory, point: ScalePoint): ScaleReading {
  const { renormalisation, factorisation, fragmentation } = grid.scales;
  const couplings = new Memo<number>();
  const logarithms = orders.map((order) => logarithmsAt(order, point));
  return ({ order }, nodes) => {
    const { alphas } = orders[order];
    const at = (form: ScaleForm | null, xi: number): number => xi * xi * (form ? scaleOf(form, nodes) : 1);
    const muR2 = at(renormalisation, point.xiR);
    return {
      scales: grid.convolutions.map((own) =>
        isFragmentation(own) ? at(fragmentation, point.xiA) : at(factorisation, point.xiF),
      ),
      factor:
        logarithms[order] * (alphas > 0 ? couplings.get(muR2, () => theory.coupling.alphasQ2(muR2)) ** alphas : 1),
    };
  };
}

function evolutionGrid(settings: FkTheory, xMin: number, onWarning: WarningHandler): XGrid {
  const lowest = settings.xMin ?? settings.grid?.edges?.[0] ?? Math.min(xMin, MOST_X_MIN);
  if (lowest > xMin * (1 + 1e-12))
    throw new SettingError(
      [settings.xMin ? 'xMin' : 'grid'],
      `starts at ${lowest}, but the grid has weights down to x = ${xMin}`,
    );
  const tolerance = settings.tolerance ?? (settings.input === undefined ? USUAL_TOLERANCE : undefined);
  const [{ grid }] = evolutionOperators({ ...settings, xMin: lowest, tolerance, onWarning }, [settings.mu0]);
  return grid as XGrid;
}

/**
 * Folds the evolution of a theory, and its coupling, into a grid. The result is a grid of one order, whose weights
 * multiply the densities at mu0. The FastKernel tables of arXiv:2302.12124.
 */
export function fillFkTable(given: Grid, evolution: FkTheory, settings: FkSettings = {}): Grid {
  const grid = checkedGrid(given);
  refuseUnknownKeys(evolution, EVOLVE_KEYS, 'The theory of an FK table');
  refuseUnknownKeys(settings, FK_KEYS, 'fillFkTable');
  if (evolution.kernels !== undefined) throw new SettingError(['kernels'], 'cannot be recorded in a table');
  const told = new Set<string>();
  const onWarning: WarningHandler = (warning) => {
    if (!told.has(warning.message)) (settings.onWarning ?? emitWarning)(warning);
    told.add(warning.message);
  };
  const basis = choiceSetting('basis', settings.basis ?? 'evolution', ['evolution', 'pdg'] as const);
  choiceSetting('photon', settings.photon ?? 'refuse', ['refuse', 'drop']);
  const types = typesOf(grid, evolution.type);
  const theories = types.map((type) => announcedTheory({ ...evolution, type, onWarning }));
  const [theory] = theories;
  const { q2, nf } = theory.start;
  const assumptions = choiceSetting('assumptions', settings.assumptions ?? usualAssumptions(nf), FLAVOUR_ASSUMPTIONS);
  const lanes = inputBasis(nf, assumptions, basis);

  const [xiR, xiF, xiA] = SCALE_FACTORS.map((factor) => positiveSetting(factor, settings[factor] ?? 1));
  const point = { xiR, xiF, xiA };
  const source = sourceOf(grid, settings, point, onWarning);
  const read = readingOf(grid, source, theory, point);
  const { axes } = grid.scales;
  const scales = new Set<number>();
  const byBin = grid.bins.map((): Block[] => []);
  let xMin = 1;
  for (const block of source.blocks) {
    byBin[block.bin].push(block);
    for (const axis of block.nodes.slice(axes)) for (const x of axis) xMin = Math.min(xMin, x);
    forEachScaleNode(block, axes, (at) => {
      for (const scale of read(block, at).scales) scales.add(scale);
    });
  }
  const nodes = settings.x === undefined ? undefined : checkedNodes(settings.x, xMin);
  const xGrid = evolutionGrid({ ...evolution, type: types[0] }, xMin, onWarning);
  const made = new Memo<Evolver>();
  const evolvers = theories.map((own) => made.get(own.type, () => new Evolver(own, xGrid, [...scales])));
  const input = nodes === undefined ? evolutionNodes(xGrid) : interpolatedNodes(xGrid, nodes);
  const output = new TableOutput(
    lanes,
    evolvers.map(() => input),
    q2,
  );
  const builder = new SheetBuilder({ ...grid, channels: source.channels }, read, (scale) => theory.flavours.at(scale));
  for (const [bin, blocks] of byBin.entries()) {
    if (blocks.length === 0) continue;
    const { x, sheets } = builder.build(blocks);
    output.add(bin, foldSheets(evolvers, x, sheets));
  }

  const { bins, convolutions, labels, folded, columns, energy, denominators, metadata, provenance } = grid;
  const { selected: orders, photonDropped } = source;
  const varied = SCALE_FACTORS.flatMap((factor) => (point[factor] === 1 ? [] : `, ${factor} = ${point[factor]}`));
  const step = `made an FK table with ${evolution.order} evolution from ${brief(evolution.mu0, 6)} GeV${varied.join('')}${photonDropped ? ', without the photon' : ''}, by gridfold ${VERSION}`;
  return createGrid({
    ...{ bins, convolutions, labels, folded, columns, energy, denominators, basis },
    ...output.finish(),
    orders: [[0]],
    scales: { renormalisation: null },
    fkTable: true,
    fk: {
      theory: JSON.parse(JSON.stringify(theory.settings)),
      alphasAtZ: theory.coupling.alphasQ2(Z_MASS ** 2),
      ...{ ...point, assumptions, orders, photonDropped, flavours: settings.flavours },
      transversity: types.includes('transversity') || undefined,
    },
    metadata: { ...metadata, ...(settings.description && { description: settings.description }) },
    provenance: { origin: provenance.origin, history: [...provenance.history, step] },
  });
}
