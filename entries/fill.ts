export {
  campaignStatus,
  cancelCampaign,
  mergeCampaign,
  runCampaignJob,
  type Submission,
  submitCampaign,
} from '../fill/batch/campaign.js';
export { type Campaign, type ClusterOptions, openCampaign } from '../fill/batch/campaign-folder.js';
export {
  type FillCampaignOptions,
  planFill,
  planReplicas,
  planScan,
  type ReplicaOptions,
  type ScanCampaignOptions,
} from '../fill/batch/plan-campaign.js';
export type { Merged, MergeOptions } from '../fill/batch/work.js';
export { type Calculation, type Terms, withObservables } from '../fill/calculation.js';
export type { CardOptions, Filled } from '../fill/card.js';
export { type EventOptions, fillEvents } from '../fill/events/fill-events.js';
export { fillWeights, type WeightSource } from '../fill/events/fill-weights.js';
export { type EventSummary, summariseEvents } from '../fill/events/summary.js';
export { type DisProcessSettings, disProcess } from '../fill/processes/dis.js';
export { dijets, inclusiveJets, type JetSettings, type TopPairSettings, topPair } from '../fill/processes/pairs.js';
export { type DrellYanPtSettings, drellYanPt, type HiggsSettings, higgs } from '../fill/processes/singlets.js';
export { fillObservables } from '../fill/run.js';
export type { Grids } from '../fill/split.js';
export type { CampaignStatus } from '../schemas/campaign.js';
export type { EventCard, WeightCard } from '../schemas/event-cards.js';
export type { Analysis } from '../schemas/fill-card.js';
export type { EventFile, EventHeader, GeneratedEvent, Particle, Parton } from '../src/formats/events/event.js';
export { readEvents } from '../src/formats/events/read.js';
