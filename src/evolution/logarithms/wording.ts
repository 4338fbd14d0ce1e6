import type { Rebuilt } from '../../../schemas/results.js';

const ORIGINS = {
  option: 'as asked for',
  header: 'from the header',
  channels: 'from the channels',
  default: 'by default',
};

/** As in `rebuilt scale logarithms as^3 LF^1, with nf = 5 (from the header)`. */
export function describeRebuilt({ orders, flavours, flavoursFrom }: Rebuilt): string {
  return `rebuilt scale logarithms ${orders.join('; ')}, with nf = ${flavours.join(', ')} (${ORIGINS[flavoursFrom]})`;
}
