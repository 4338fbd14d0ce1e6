export { type Calculation, type Terms, withObservables } from '../fill/calculation.js';
export type { CardOptions, Filled } from '../fill/card.js';
export { type DisProcessSettings, disProcess } from '../fill/processes/dis.js';
export { dijets, inclusiveJets, type JetSettings, type TopPairSettings, topPair } from '../fill/processes/pairs.js';
export { type DrellYanPtSettings, drellYanPt, type HiggsSettings, higgs } from '../fill/processes/singlets.js';
export { fillObservables } from '../fill/run.js';
export type { Grids } from '../fill/split.js';
export type { Analysis } from '../schemas/fill-card.js';
