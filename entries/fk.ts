export type { FkSettings, FkTheory } from '../fill/fk/settings.js';
export { fillFkTable } from '../fill/fk/table.js';
export type { FkRecord } from '../src/grid/grid.js';
