import type { Rebuilt } from '../../../schemas/results.js';
import { UnsupportedError } from '../../errors.js';
import { frozenCopy } from '../../grid/freeze.js';
import type { Block, Grid, Order } from '../../grid/grid.js';
import { expandLogarithms, type ScaleRules } from '../../grid/logarithms.js';
import { sameNode } from '../../grid/maps.js';
import {
  countsAt,
  describeOrder,
  isCentral,
  LOGARITHM_OF,
  SCALE_FACTORS,
  type ScaleFactor,
  type ScalePoint,
  sameTerm,
} from '../../grid/orders.js';
import { Memo } from '../../memo.js';
import type { Warning } from '../../warnings.js';
import { type ActiveFlavours, activeFlavours, checkedFlavours } from './flavours.js';
import { LogarithmGaps, type Verdict } from './gaps.js';
import { type MissingTerm, missingTerms, type SplitExpansion, withTerms } from './rebuild.js';

export interface LogarithmOptions {
  /** The active flavours in rebuilt logarithms. Default: those of the header, or else of the channels. */
  readonly flavours?: number;
  /** With `false`, a variation that needs a logarithm which the grid lacks is refused. */
  readonly rebuild?: boolean;
}

/** Which weights serve a scale point. */
export interface Route {
  /** The ξF of the tables, in a grid that has such. */
  readonly table: number;
  /** Nothing, the terms in ln ξR alone, or all terms. */
  readonly rebuilt: 'none' | 'coupling' | 'all';
}

const CENTRAL: Route = { table: 1, rebuilt: 'none' };
const COUPLING: Route = { table: 1, rebuilt: 'coupling' };
const ALL: Route = { table: 1, rebuilt: 'all' };

function refuse(subject: string, reason: string): never {
  throw new UnsupportedError('SCALE_VARIATION', `${subject} is refused: ${reason}.`);
}

const isOfCoupling = ({ order }: MissingTerm): boolean => order.logXiF === 0 && order.logXiA === 0;

/** What follows from the orders of a grid. It is worked out when a scale is first varied. */
interface Findings {
  readonly verdicts: readonly { readonly factor: ScaleFactor; readonly order: Order; readonly verdict: Verdict }[];
  readonly missing: readonly MissingTerm[];
  /** The factors that have a missing term in an order that is no table, and in any order. */
  readonly untabled: ReadonlySet<ScaleFactor>;
  readonly lacking: ReadonlySet<ScaleFactor>;
  readonly flavours: ActiveFlavours;
  readonly derived: readonly Order[];
}

/** Knows how the selected orders of a grid give a scale variation: from stored weights, from rebuilt ones, or not at all. */
export class VariationRules {
  private readonly grid: Grid;
  /** For each term that has tables for fixed ξF in place of logarithms, these tables. */
  private readonly tabled: Order[][] = [];
  private found?: Findings;
  private readonly statements = new Memo<Rebuilt | undefined>();

  /** `redefined` names the scales whose form the caller has chosen, which needs the same logarithms as a factor. */
  constructor(
    grid: Grid,
    private readonly selected: readonly number[],
    private readonly options: LogarithmOptions & { readonly bins?: readonly number[] } = {},
    private readonly redefined: readonly ScaleFactor[] = [],
  ) {
    const { flavours } = options;
    this.grid = flavours === undefined ? grid : { ...grid, flavours: checkedFlavours(flavours) };
    const tables = selected.map((index) => grid.orders[index]).filter((order) => order.onlyAtXiF !== undefined);
    for (const order of tables)
      if (!this.tabled.some(([other]) => sameTerm(order, other)))
        this.tabled.push(tables.filter((other) => sameTerm(order, other)));
  }

  /** Throws for a point that would give a wrong number, and adds to `warnings` for one that may. */
  route(point: ScalePoint, warnings: Set<Warning>): Route {
    const varied = SCALE_FACTORS.filter((factor) => point[factor] !== 1 || this.redefined.includes(factor));
    if (varied.length === 0 && this.tabled.length === 0) return CENTRAL;
    const subject = (factor: ScaleFactor): string =>
      point[factor] === 1 ? `Another form of ${factor.replace('xi', 'mu')}` : `${factor} = ${point[factor]}`;
    for (const factor of varied) {
      const remedy = 'Vary the grid that it was made from';
      if (this.grid.fkTable)
        refuse(subject(factor), `the grid is an FK table, whose scales are fixed in its weights. ${remedy}`);
      if (this.grid.scales.frozen?.some((name) => name === factor))
        refuse(subject(factor), `a convolution at that scale was integrated out of the grid. ${remedy}`);
    }
    const { verdicts, lacking, untabled } = this.findings();
    const objection = this.tabled.length === 0 ? undefined : this.objectionToTables(point);
    const byTables =
      this.tabled.length > 0 && !objection && point.xiA === 1 && !varied.some((factor) => untabled.has(factor));
    const stranded = this.tabled.some((tables) => !tables.some((order) => countsAt(order, 1)));
    if (objection && stranded) refuse(...objection);
    for (const { factor, order, verdict } of verdicts) {
      const isTable = order.onlyAtXiF !== undefined;
      if (!varied.includes(factor) || (isTable && byTables)) continue;
      if (verdict.refusal !== undefined && isTable && objection)
        refuse(objection[0], `${objection[1]}. Nothing can be rebuilt, since ${verdict.refusal}`);
      if (verdict.refusal !== undefined) refuse(subject(factor), verdict.refusal);
      if (verdict.warning !== undefined) warnings.add(verdict.warning);
    }
    if (byTables)
      return { table: this.tabled[0].find((order) => countsAt(order, point.xiF))?.onlyAtXiF ?? 1, rebuilt: 'none' };
    if (stranded)
      refuse(subject(varied[0]), 'the grid has no table for xiF = 1, from which its logarithms would be rebuilt');
    if (varied.some((factor) => factor !== 'xiR' && lacking.has(factor))) return ALL;
    return varied.includes('xiR') && lacking.has('xiR') ? COUPLING : CENTRAL;
  }

  /** All that the selected orders contribute on a route, from these blocks of the grid. */
  expand(route: Route, blocks: readonly Block[], scales: ScaleRules): SplitExpansion {
    const { grid } = this;
    const wanted = this.selected.filter((index) => countsAt(grid.orders[index], route.table));
    const stored = expandLogarithms(grid, blocks, wanted, scales);
    if (route.rebuilt === 'none') return stored;
    const { missing, flavours } = this.findings();
    return withTerms(grid, stored, blocks, route.rebuilt === 'all' ? missing : missing.filter(isOfCoupling), flavours);
  }

  /** What was rebuilt in the bins of the options for points with these routes, if anything. */
  statement(points: readonly ScalePoint[], routes: readonly Route[]): Rebuilt | undefined {
    if (this.found === undefined) return undefined;
    const { missing, flavours, derived } = this.found;
    const used = SCALE_FACTORS.filter((factor) =>
      points.some((point, k) => point[factor] !== 1 && routes[k].rebuilt !== 'none'),
    );
    const derives = derived.length > 0 && points.some((point, k) => !sameNode(point.xiR, routes[k].table));
    if (used.length === 0 && !derives) return undefined;
    return this.statements.get(`${used} ${derives}`, () => {
      const { bins = [...this.grid.bins.keys()] } = this.options;
      const wanted = new Set(bins);
      const counts = ({ order, bin }: MissingTerm): boolean =>
        wanted.has(bin) && SCALE_FACTORS.every((factor) => order[LOGARITHM_OF[factor]] === 0 || used.includes(factor));
      const orders = [
        ...new Set(missing.filter(counts).map(({ order }) => order)),
        ...(derives ? derived.map((order) => ({ ...order, logXiR: 1, onlyAtXiF: undefined })) : []),
      ];
      if (orders.length === 0) return undefined;
      return frozenCopy({
        orders: [...new Set(orders.map(describeOrder))].sort(),
        flavours: flavours.inBins(bins),
        flavoursFrom: flavours.from,
      });
    });
  }

  /** Why the stored tables alone do not give a point, as the subject and the reason of a refusal. */
  private objectionToTables(point: ScalePoint): [string, string] | undefined {
    const nameOf = (order: Order): string => describeOrder({ ...order, onlyAtXiF: undefined });
    const lacking = this.tabled.find((tables) => !tables.some((order) => countsAt(order, point.xiF)));
    if (lacking !== undefined) {
      const stored = [...new Set(lacking.map((order) => order.onlyAtXiF))].join(', ');
      return [
        `xiF = ${point.xiF}`,
        `the grid has tables of the order ${nameOf(lacking[0])} only for xiF = ${stored}. Choose one of these`,
      ];
    }
    const { derived } = this.findings();
    const tied = this.tabled
      .flat()
      .find(
        (order) =>
          order.alphas > 1 &&
          !derived.includes(order) &&
          !this.grid.orders.some((other) => sameTerm(order, other) && other.logXiR > 0),
      );
    if (tied === undefined || sameNode(point.xiR, point.xiF)) return undefined;
    return [
      `xiR = ${point.xiR} with xiF = ${point.xiF}`,
      `the grid has the order ${nameOf(tied)} only for xiR = xiF. Give equal factors, or leave that order out`,
    ];
  }

  private findings(): Findings {
    if (this.found !== undefined) return this.found;
    const { grid, options, selected } = this;
    const gaps = new LogarithmGaps(grid, options.rebuild ?? true);
    const flavours = activeFlavours(grid, options.flavours);
    const targets = selected.filter((index) => {
      const order = grid.orders[index];
      return isCentral(order) && countsAt(order, 1) && gaps.filled.includes(order);
    });
    const verdicts = targets.flatMap((index) =>
      SCALE_FACTORS.map((factor) => ({
        factor,
        order: grid.orders[index],
        verdict: gaps.verdict(factor, grid.orders[index]),
      })),
    );
    const missing = targets.flatMap((index) => {
      const barred = verdicts.filter(({ order, verdict }) => order === grid.orders[index] && verdict.barred);
      return missingTerms(
        grid,
        gaps,
        flavours,
        index,
        barred.map(({ factor }) => factor),
      );
    });
    const factorsOf = (terms: readonly MissingTerm[]): Set<ScaleFactor> =>
      new Set(SCALE_FACTORS.filter((factor) => terms.some(({ order }) => order[LOGARITHM_OF[factor]] > 0)));
    this.found = {
      verdicts: verdicts.filter(({ verdict }) => verdict.refusal ?? verdict.warning),
      missing,
      lacking: factorsOf(missing),
      untabled: factorsOf(missing.filter(({ partOf }) => grid.orders[partOf].onlyAtXiF === undefined)),
      flavours,
      derived: gaps.derived.filter((order) => selected.includes(grid.orders.indexOf(order))),
    };
    return this.found;
  }
}
