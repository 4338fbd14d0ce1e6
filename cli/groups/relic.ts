import { addModel, addRelic, addRelicScan, addSignals } from '../relic/commands.js';
import type { CommandGroup } from './group.js';

export const relicGroup: CommandGroup = {
  heading: 'Dark matter:',
  commands: [addRelic, addRelicScan, addSignals, addModel],
  cards: {
    'relic-channels': async (...args) => (await import('../relic/fill.js')).fillChannels(...args),
    'thermal-weights': async (...args) => (await import('../relic/fill.js')).fillWeights(...args),
    recoil: async (...args) => (await import('../relic/signal-fill.js')).fillSignalTable('recoil', ...args),
    'line-of-sight': async (...args) =>
      (await import('../relic/signal-fill.js')).fillSignalTable('line-of-sight', ...args),
    propagation: async (...args) => (await import('../relic/signal-fill.js')).fillSignalTable('propagation', ...args),
    'model-collider': async (...args) => (await import('../relic/signal-fill.js')).fillCollider(...args),
  },
};
