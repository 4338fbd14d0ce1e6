import { addModel, addRelic, addRelicScan } from '../relic/commands.js';
import type { CommandGroup } from './group.js';

export const relicGroup: CommandGroup = {
  heading: 'Dark matter:',
  commands: [addRelic, addRelicScan, addModel],
  cards: {
    'relic-channels': async (...args) => (await import('../relic/fill.js')).fillChannels(...args),
    'thermal-weights': async (...args) => (await import('../relic/fill.js')).fillWeights(...args),
  },
};
