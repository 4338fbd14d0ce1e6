import { GridfoldError } from '../../src/errors.js';
import type { Grid } from '../../src/grid/grid.js';
import { assignBeams, type PdfInput } from '../../src/pdf/beams.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import { probesFor } from '../../src/pdf/probe.js';
import { loadPdfSet } from '../../src/sets/pdf-sets.js';
import type { WarningHandler } from '../../src/warnings.js';

/** Loads members by the names that results record, each once. */
export class NamedPdfs {
  private readonly loaded = new Map<string, Pdf>();

  constructor(private readonly onWarning?: WarningHandler) {}

  /** Also makes each member known by its own name, since a set that was given by its path may be on no search path. */
  async load(names: readonly string[]): Promise<Pdf[]> {
    for (const name of names) {
      if (this.loaded.has(name)) continue;
      const member = (await loadPdfSet(name, { onWarning: this.onWarning })).member();
      const pdf = this.loaded.get(member.name ?? name) ?? member;
      this.loaded.set(name, pdf).set(pdf.name ?? name, pdf);
    }
    return names.map((name) => this.loaded.get(name) as Pdf);
  }

  /** Undefined if a set or a member is not at hand. */
  async find(names: readonly string[]): Promise<Pdf[] | undefined> {
    try {
      return await this.load(names);
    } catch (error) {
      if (error instanceof GridfoldError && error.code.endsWith('_NOT_FOUND')) return undefined;
      throw error;
    }
  }
}

/** A PDF for each convolution: the given ones, of which a single one serves all, or else the probes. */
export function pdfsFor(given: PdfInput | undefined, ...grids: readonly Grid[]): Pdf[] {
  if (given === undefined) return probesFor(...grids);
  const { sources, sourceOf } = assignBeams(
    grids[0].convolutions,
    Array.isArray(given) && given.length === 1 ? given[0] : given,
  );
  return sourceOf.map((source) => sources[source]);
}
