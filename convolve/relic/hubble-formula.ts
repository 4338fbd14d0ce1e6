import { compileExpression } from '../../src/numerics/expression/compile.js';

/** An expansion rate from a formula in the temperature T and the standard rate H, both in GeV. */
export function hubbleFormula(formula: string): (temperature: number, standard: number) => number {
  return Object.assign(compileExpression(formula, ['T', 'H']), { formula });
}
