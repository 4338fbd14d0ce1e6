export { type FkClosureOptions, fkClosure } from '../convolve/fk/closure.js';
export { type FkGradient, type FkGradientOptions, fkGradient } from '../convolve/fk/gradient.js';
export { type FilledFkCard, fillFkCard } from '../fill/fk/card.js';
export type { FkSettings, FkTheory } from '../fill/fk/settings.js';
export { storedTheory } from '../fill/fk/stored-theory.js';
export { fillFkTable } from '../fill/fk/table.js';
export type { FkClosure } from '../schemas/fk.js';
export type { FkRecord } from '../src/grid/grid.js';
