export { relicOfTable } from '../convolve/relic/channel-table.js';
export * from '../convolve/relic/thermal-weights.js';
export { fillChannelTable } from '../fill/relic/channels.js';
export { loadModel } from '../fill/relic/load.js';
export { fillThermalWeights } from '../fill/relic/thermal-weights.js';
export { equilibriumChecks, thermalRates } from '../src/relic/abundance/inspect.js';
export { relic, relicOfCrossSection } from '../src/relic/abundance/relic.js';
export * from '../src/relic/amplitudes/observables.js';
export { freezeIn } from '../src/relic/freeze-in/freeze-in.js';
