import { type BuiltInReaction, share } from './forms.js';

const source = 'as in AlterBBN 2.2';

/** Beta decays, in 1/s. */
export const DECAYS: readonly BuiltInReaction[] = [
  { number: 2, reaction: 'H3 -> He3', source, rate: 1.78141141239e-9, error: share(0.005) },
  { number: 3, reaction: 'Li8 -> 2a', source, rate: 0.827 },
  { number: 4, reaction: 'B12 -> C12', source, rate: 34.3 },
  { number: 5, reaction: 'C14 -> N14', source, rate: 3.834e-12 },
  { number: 6, reaction: 'B8 -> 2a', source, rate: 0.9 },
  { number: 7, reaction: 'C11 -> B11', source, rate: 5.668e-4 },
  { number: 8, reaction: 'N12 -> C12', source, rate: 63.01 },
  { number: 9, reaction: 'N13 -> C13', source, rate: 1.159e-3 },
  { number: 10, reaction: 'O14 -> N14', source, rate: 9.8171e-3 },
  { number: 11, reaction: 'O15 -> N15', source, rate: 5.6704e-3 },
];
