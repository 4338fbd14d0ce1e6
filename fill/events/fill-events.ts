import { basename, dirname, resolve } from 'node:path';
import { type EventCard, eventCardSchema } from '../../schemas/event-cards.js';
import { readEvents } from '../../src/formats/events/read.js';
import { revised } from '../../src/grid/create-grid.js';
import type { PdfInput } from '../../src/pdf/beams.js';
import { checkSettings } from '../../src/validate.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { brief, counted, refuseUnknownKeys } from '../../src/wording.js';
import { fittedAxes } from '../axis-options.js';
import { loadBeamPdfs } from '../beam-pdfs.js';
import { TWO_SCALES } from '../calculation.js';
import type { CardOptions, Filled } from '../card.js';
import { Filler } from '../filler.js';
import { joinedBins, observableNames, splitGrid } from '../split.js';
import { createWarmUp } from '../warm-up.js';
import { openSample, type Sample } from './sample.js';
import { Selector, type Survey, surveyEvents } from './survey.js';

export interface EventOptions extends Pick<CardOptions, 'onWarning' | 'onStart' | 'onProgress'> {
  /** The file from which the paths in the settings count. Default: they count from the working folder. */
  readonly card?: string;
}

/** Why the grid is not an exact cross section. Each reason is a warning, and stays in the grid. */
function caveatsOf({ totals, powers, showered }: Survey, card: EventCard): Record<string, string> {
  const reason = totals.find((sums) => sums.beyondLeadingOrder !== undefined)?.beyondLeadingOrder;
  const multiplicities = powers.length > 1 && card.processes === undefined;
  return {
    ...(reason !== undefined && { approximation: `The sample is treated as leading order, but ${reason}.` }),
    ...(showered && {
      shower: 'The events are showered. Only the PDFs of the hard process are varied, not those of the shower.',
    }),
    ...(multiplicities && {
      overlap: `The events have ${powers.join(', ')} powers of alpha_s. If these are unmerged multiplicities, they overlap, and their sum is no cross section: take one order, or choose processes.`,
    }),
  };
}

function fillerFor(
  sample: Sample,
  survey: Survey,
  { observables }: Selector,
  card: EventCard,
  reference: PdfInput,
  onWarning: WarningHandler,
): Filler {
  const { header, hadrons, generating } = sample;
  const caveats = caveatsOf(survey, card);
  for (const message of Object.values(caveats)) onWarning({ code: 'APPROXIMATE', message });
  const description =
    card.description ??
    `Events of ${sample.files
      .map((file) => basename(file))
      .slice(0, 3)
      .join(', ')}`;
  const warmUp = createWarmUp({
    bins: joinedBins(observables.layouts),
    orders: survey.powers.map((alphas) => ({ alphas })),
    channels: survey.channels.map((pids) => ({ name: pids.join(' '), entries: [{ pids, factor: 1 }] })),
    convolutions: hadrons,
    scales: survey.twoScales ? TWO_SCALES : undefined,
    energy: header.energies && 2 * Math.sqrt(header.energies[0] * header.energies[1]),
    metadata: {
      description: 'approximation' in caveats ? `APPROXIMATE: ${description}` : description,
      'divided by': generating
        ? [...new Set(generating.map(({ name }) => name))].join(', ')
        : 'the densities and the coupling of each event',
      ...caveats,
    },
    axes: fittedAxes(card.axes),
  });
  for (const [bin, ends] of survey.ranges) {
    for (const end of ends)
      warmUp.fill({
        bin,
        order: 0,
        channel: 0,
        scale2: end.subarray(survey.twoScales ? 0 : 1, 2),
        x: end.subarray(2),
        weight: 1,
      });
  }
  return new Filler(warmUp.header, warmUp.axes({ complete: true }), { reference, onWarning });
}

/**
 * Leading-order events as a grid for each observable, by dividing out the PDFs and the coupling that they were generated
 * with. The files are streamed twice: for the normalisation, the channels and the ranges, and then for the weights.
 */
export async function fillEvents(settings: EventCard, options: EventOptions = {}): Promise<Filled> {
  refuseUnknownKeys(options, new Set(['card', 'onWarning', 'onStart', 'onProgress']), 'fillEvents');
  const card = checkSettings(eventCardSchema, settings);
  const { card: base = 'card', onWarning = emitWarning, onProgress } = options;
  const files = [card.files ?? []]
    .flat()
    .map((file) => (dirname(base) === '.' || file === '-' ? file : resolve(dirname(base), file)));
  const sample = await openSample(base, files, card, onWarning);
  const selector = new Selector(sample, card);
  const { observables, factors } = selector;
  options.onStart?.(observableNames(observables.layouts));
  const reference =
    (card.reference === undefined && sample.generating) ||
    (await loadBeamPdfs(base, card.reference ?? 'toy', sample.hadrons.length, onWarning));
  let passes = 0;
  const onFile = (): void => onProgress?.(++passes, 2 * files.length);
  const survey = await surveyEvents(sample, card, selector, onFile);
  for (const [k, count] of observables.lacking.entries()) {
    const message = `${observables.layouts[k].name} leaves out ${counted(count, 'event')} without a particle that it needs.`;
    if (count > 0) onWarning({ code: 'IGNORED_CONTENT', message });
  }

  const filler = fillerFor(sample, survey, selector, card, reference, onWarning);
  const channels = new Map(survey.channels.map((pids, channel) => [String(pids), channel]));
  const scale2 = factors.scale2.subarray(survey.twoScales ? 0 : 1);
  const all = survey.totals.reduce((sum, { events }) => sum + events, 0);
  const dropped = { events: 0, sigma: 0 };
  for (const [index, file] of files.entries()) {
    const totals = survey.totals[index];
    const share = card.combine === 'average' ? totals.events / all : 1;
    const toPb = new Map(
      [...totals.processes.keys()].map((process) => [process, share * totals.requireFactor(process)]),
    );
    for await (const event of (await readEvents(file)).events) {
      const found = selector.locate(file, event);
      if (found === 0) continue;
      const sigma = event.weight * (toPb.get(event.process) as number);
      const generated = factors.generated(event);
      if (generated === 0) {
        dropped.events++;
        dropped.sigma += sigma;
        continue;
      }
      const [order, channel] = [survey.powers.indexOf(factors.power), channels.get(String(factors.ids)) as number];
      for (let k = 0; k < found; k++)
        filler.fill({
          bin: observables.bins[k],
          order,
          channel,
          x: factors.x,
          scale2,
          weight: sigma / generated,
          event: event.number,
        });
    }
    filler.endSample();
    onFile();
  }
  const lost = `${counted(dropped.events, 'event')} with ${brief(dropped.sigma)} pb left out, since the generating PDF is 0 there`;
  if (dropped.events > 0)
    onWarning({ code: 'LOST_WEIGHT', message: `The grid has ${lost}. Check that it is the right set.` });
  const approximate = 'approximation' in filler.header.metadata ? ', APPROXIMATELY as leading order' : '';
  const step = `filled from ${counted(all, `${sample.header.format} event`)}${approximate}, divided by ${filler.header.metadata['divided by']}${dropped.events > 0 ? `; ${lost}` : ''}`;
  const grid = filler.toGrid();
  // Only the events of one process are a sample that later runs can be averaged with.
  const events = card.combine === 'add' ? undefined : grid.orders.map(() => grid.bins.map(() => all));
  const grids = splitGrid(revised(grid, step, { events }), observables.layouts, onWarning);
  return { grid: Object.values(grids)[0], grids, reference };
}
