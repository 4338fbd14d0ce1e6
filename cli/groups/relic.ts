import type { CommandGroup } from './group.js';

export const relicGroup: CommandGroup = { heading: 'Dark matter:', commands: [] };
