import type { Pdf } from '../../index.js';

// Small fastNLO tables of our own, with two bins and made-up weights.

const MARK = 1234567890;
const counted = (items: unknown[]) => [items.length, items];
const times = <T>(count: number, item: (k: number) => T) => Array.from({ length: count }, (_, k) => item(k));
const X = [
  [0.01, 0.1, 0.4],
  [0.05, 0.3],
];
const X2 = [
  [0.02, 0.2],
  [0.03, 0.25, 0.5],
];
const ARRAYS = { 3: 3, 4: 1, 5: 3, 6: 4, 7: 6 };

function weightBlock(level: number, options) {
  const {
    version = 23000,
    hadrons = [2212, 2212],
    layout = hadrons.length === 1 ? 0 : 1,
    subprocesses = 7,
    flags = [3, 1, 2],
  } = options;
  const {
    listed,
    factors = [1, 2],
    dependence = [0, 0],
    events = [1000],
    units = 12,
    kind = 1,
    reference = 0,
  } = options;
  const own = dependence[level - 1];
  let count = 7 * level;
  const weights = (length: number) => times(length, () => (Math.sin(++count) + 0.7).toFixed(4));
  const cells = (bin: number) =>
    [X[bin].length, (X[bin].length * (X[bin].length + 1)) / 2, X[bin].length * X2[bin].length][layout];
  const tables = level === 1 ? [1] : factors;
  const fixed = () => [
    [tables.length, 2, tables],
    times(2, (bin) => tables.map((factor) => [20, 30].map((mu) => factor * (mu + bin)))),
    times(2, (bin) => weights(tables.length * 2 * cells(bin) * subprocesses)),
  ];
  const flexible = () => [
    [counted(times(2, (bin) => counted([20 + bin, 30]))), counted(times(2, () => counted([5, 8, 12])))],
    times(ARRAYS[own] ?? 0, () =>
      counted(
        times(2, (bin) =>
          counted(times(cells(bin), () => counted(times(2, () => counted(times(3, () => weights(subprocesses))))))),
        ),
      ),
    ),
    times(3, () => counted(times(2, () => times(subprocesses, () => 0)))),
  ];
  return [
    [MARK, units, 0, 0, kind, level, own, counted([level === 1 ? 'LO' : 'NLO']), counted(['made up'])],
    [reference, 0, events, 1 + level, counted(hadrons), layout, 0, 0, subprocesses, flags],
    listed ? [0, listed.map(counted)] : [],
    [X.map(counted), layout === 2 ? X2.map(counted) : []],
    [2, 1, 0, 0, counted(own === 0 ? ['pT'] : ['Q', 'pT'])],
    own === 0 ? fixed() : flexible(),
    version >= 25000 ? counted([[0, 1, counted(['errors']), counted([0.01, 0.02])]]) : [],
  ];
}

export const factorBlock = [
  MARK,
  12,
  0,
  1,
  4,
  1,
  0,
  counted(['hadronisation']),
  0,
  counted(['model']),
  0,
  [1.1, -0.1, 0.2],
  [1.3, -0.3, 0.4],
];
export const dataBlock = [
  MARK,
  12,
  1,
  0,
  0,
  0,
  0,
  counted(['measured']),
  0,
  0,
  counted(['luminosity']),
  [15, 7, -1, 1],
  [30, 5, -2, 2],
  1,
  [1, 0.5, 0.5, 1],
];

/** LO and NLO, the `extra` blocks of weights, and the `other` blocks. */
export function fastnloTable(options = {}): string {
  const { version = 23000, normalisation = [0], extra = [], other = [], dimension = 2, levels = [1, 2] } = options;
  const blocks = [
    ...levels.map((level) => weightBlock(level, options)),
    ...extra.map((more) => weightBlock(2, { ...options, ...more })),
    ...other,
  ];
  const data = other.filter((block) => block[2] === 1).length;
  const lines = [
    [MARK, version, 'own', blocks.length - data, other.length - data, data, 0, 0, 0, 0],
    [MARK, 12, counted(['dsigma_dpT_[pb_GeV]', '', 'a small table, # 1']), 7000, 2, 2, 1, 'pT_[GeV]', dimension],
    [dimension === 1 ? [10, 20] : [10, 20, 20, 50], 10, 30, normalisation],
    blocks,
    [MARK, MARK],
  ];
  return `${lines.flat(Infinity).join('\n')}\n`;
}

/** Different for each of the 13 partons. */
export const thirteenPartons: Pdf = {
  xfxQ2(pid, x, q2) {
    const i = (pid === 21 ? 0 : pid) + 6;
    return (
      (1 + 0.1 * i + 0.01 * i * i) * x ** (-0.1 - 0.01 * i) * (1 - x) ** (3 + 0.2 * i) * (1 + 0.02 * i * Math.log(q2))
    );
  },
  alphasQ2: (q2) => 1 / (3 + Math.log(q2)),
};
