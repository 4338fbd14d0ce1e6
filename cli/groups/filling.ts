import { addCampaign } from '../campaign.js';
import { addEvents } from '../events.js';
import type { CommandGroup } from './group.js';

export const fillingGroup: CommandGroup = {
  heading: 'Filling:',
  commands: [addEvents, addCampaign],
  cards: {
    events: async (...request) => (await import('../fill/outside.js')).fillEventCard(...request),
    weights: async (...request) => (await import('../fill/outside.js')).fillWeightCard(...request),
  },
};
