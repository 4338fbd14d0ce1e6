import { type Pdf, toyPdf } from '../../index.js';
import { Random } from '../../src/numerics/random.js';

const ENERGY = 1000;
const PAIRS = [
  [21, 21],
  [2, 21],
  [21, -1],
  [1, 2],
];

/** Made-up pairs of jets, whose weight is a constant times αs² and two densities of the toy PDF. */
export function madeUpEvents(count: number, seed = 1, { muROverMuF = 1, antiproton = false } = {}) {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, k) => {
    const pT = 20 * Math.exp(1.5 * random.uniform());
    const [y3, y4] = [0, 1].map(() => 3 * random.uniform() - 1.5);
    const x = [1, -1].map((sign) => (pT * (Math.exp(sign * y3) + Math.exp(sign * y4))) / (2 * ENERGY));
    const [ids, muR] = [PAIRS[k % PAIRS.length], muROverMuF * pT];
    const xf = (pdf: Pdf, xiF = 1) =>
      ids.map((id, beam) => pdf.xfxQ2(antiproton && beam === 1 && id !== 21 ? -id : id, x[beam], (xiF * pT) ** 2));
    const weightWith = (pdf: Pdf, xiR = 1, xiF = 1) =>
      (1e9 / pT ** 2) * pdf.alphasQ2((xiR * muR) ** 2) ** 2 * xf(pdf, xiF).reduce((a, b) => a * b);
    const momenta = [
      [0, 0, x[0] * ENERGY, x[0] * ENERGY],
      [0, 0, -x[1] * ENERGY, x[1] * ENERGY],
      [pT, 0, pT * Math.sinh(y3), pT * Math.cosh(y3)],
      [-pT, 0, pT * Math.sinh(y4), pT * Math.cosh(y4)],
    ];
    const process = 1 + (k % 2);
    return {
      process,
      pT,
      x,
      ids,
      muR,
      momenta,
      xf: xf(toyPdf),
      alphas: toyPdf.alphasQ2(muR * muR),
      weight: weightWith(toyPdf),
      weightWith,
    };
  });
}

export type MadeUp = ReturnType<typeof madeUpEvents>;

const numbers = (...values: number[]) => values.map((value) => value.toExponential(10)).join(' ');

export function lheText(events: MadeUp, { strategy = -4, header = '', beam2 = 2212, set = 0, sigmas = [30, 10] } = {}) {
  const eventText = ({ process, pT, x, ids, muR, momenta, xf, alphas, weight }: MadeUp[number]) =>
    [
      '<event>',
      `4 ${process} ${numbers(weight, muR)} -1 ${numbers(alphas)}`,
      ...momenta.map(
        (momentum, k) => `${ids[k % 2]} ${k < 2 ? '-1 0 0' : '1 1 2'} 0 0 ${numbers(...momentum)} 0. 0. 9.`,
      ),
      `#pdf ${ids.join(' ')} ${numbers(...x, pT, ...xf)}`,
      '</event>',
    ].join('\n');
  return [
    `<LesHouchesEvents version="3.0">\n<header>\n${header}\n</header>\n<init>`,
    `2212 ${beam2} ${ENERGY} ${ENERGY} 0 0 ${set} ${set} ${strategy} 2`,
    ...sigmas.map((sigma, k) => `${sigma} 0.1 1 ${k + 1}`),
    '</init>',
    ...events.map(eventText),
    '</LesHouchesEvents>\n',
  ].join('\n');
}

/** The cross section is a running estimate that ends at 40 pb. The momenta of version 2 are in MeV. */
export function hepMcText(events: MadeUp, version: 2 | 3) {
  const listing = version === 2 ? 'HepMC::IO_GenEvent' : 'HepMC::Asciiv3';
  const eventText = ({ pT, x, ids, muR, momenta, xf, alphas, weight }: MadeUp[number], k: number) => {
    const particles = [[0, 0, ENERGY, ENERGY], [0, 0, -ENERGY, ENERGY], ...momenta.slice(2)];
    const [sigma, pdf] = [
      `${(40 * (k + 1)) / events.length} 1`,
      `${ids.join(' ')} ${x.join(' ')} ${pT} ${xf.join(' ')} 0 0`,
    ];
    const [id, status] = [(n: number) => (n < 2 ? 2212 : ids[n - 2]), (n: number) => (n < 2 ? 4 : 1)];
    if (version === 2) {
      const lines = particles.map(
        (p, n) => `P ${n + 1} ${id(n)} ${p.map((value) => 1000 * value).join(' ')} 0 ${status(n)} 0 0 0 0`,
      );
      return [
        `E ${k} -1 ${muR} ${alphas} -1 1 -1 1 1 2 1 77 2 ${weight} 5`,
        'N 2 "Default" "other one"',
        'U MEV MM',
        `C ${sigma}`,
        `F ${pdf}`,
        'V -1 0 0 0 0 0 2 2 0',
        ...lines,
      ];
    }
    const lines = particles.map((p, n) => `P ${n + 1} ${n < 2 ? 0 : -1} ${id(n)} ${p.join(' ')} 0 ${status(n)}`);
    return [
      `E ${k} 1 4`,
      'U GEV MM',
      `W ${weight} 5`,
      `A 0 GenCrossSection ${sigma} -1 -1`,
      `A 0 GenPdfInfo ${pdf}`,
      `A 0 alphaQCD ${alphas}`,
      `A 0 event_scale ${muR}`,
      ...lines,
    ];
  };
  const head = [
    'HepMC::Version 3.02.05',
    `${listing}-START_EVENT_LISTING`,
    ...(version === 3 ? ['W Default\\|other'] : []),
  ];
  return [...head, ...events.flatMap(eventText), `${listing}-END_EVENT_LISTING\n`].join('\n');
}
