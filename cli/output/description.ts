import { describeEntries } from '../../src/grid/channels.js';
import { eventsOf } from '../../src/grid/edit/edited.js';
import type { Block, Grid } from '../../src/grid/grid.js';
import { describeOrder } from '../../src/grid/orders.js';
import { describeScaleForm } from '../../src/grid/scale-forms.js';
import type { GridSummary } from '../../src/grid/summary.js';
import type { Table } from '../../src/grid/table.js';
import { brief, counted } from '../../src/wording.js';
import { binColumns, type Column, plain, tableLines, titled } from './table.js';
import { printable } from './terminal.js';

const LONGEST = 100;
const shortened = (text: string): string => (text.length > LONGEST ? `${text.slice(0, LONGEST - 3)}...` : text);

function overview(grid: Grid, { weights, blocks, axes }: GridSummary): string[] {
  const { scales, convolutions, labels, filling, directSum, energy, columns } = grid;
  const forms = (['renormalisation', 'factorisation', 'fragmentation'] as const).flatMap((name) => {
    const form = scales[name];
    return form === null ? [] : [`${name}: ${describeScaleForm(form)}`];
  });
  const ranges = axes.map(({ min, max, mostNodes }, k): [string, string] => {
    const range =
      k < scales.axes ? `${brief(Math.sqrt(min))} to ${brief(Math.sqrt(max))} GeV` : `${brief(min)} to ${brief(max)}`;
    return [
      k < scales.axes ? `scale axis ${k}` : `x axis ${k - scales.axes}`,
      `${range}, up to ${counted(mostNodes, 'node')}${scales.names?.[k] && k < scales.axes ? ` (${scales.names[k]})` : ''}`,
    ];
  });
  const lost = filling?.bins.reduce((sum, bin) => sum + bin.lostFills, 0);
  const events = (eventsOf(grid) ?? []).flat().sort((a, b) => a - b);
  const [factors, data] = ['factor', 'data'].map((role) =>
    columns.flatMap((column) => (column.role === role ? column.name : [])),
  );
  const optional = new Set([...grid.orders.flatMap(({ contribution }) => contribution ?? []), ...factors]);
  const rows: [string, string | false | undefined][] = [
    ['quantity', titled(labels.value.name, labels.value.unit)],
    ['convolutions', convolutions.map(({ type, hadron }) => `${type} of ${hadron}`).join(', ')],
    ['energy', energy !== undefined && `${energy} GeV`],
    ['basis', grid.basis],
    ['scales', forms.join('; ') + (scales.absoluteLogarithms ? '; flexible, so --mu-r and --mu-f choose others' : '')],
    ['fixed', scales.frozen && `${scales.frozen.join(', ')}: a convolution was integrated out`],
    ...ranges,
    ['weights', `${weights} in ${counted(blocks, 'block')} (${brief((8 * weights) / 1e6, 3)} MB)`],
    ['folded', grid.folded && 'yes: it holds only with the same PDF on both beams'],
    ['FK table', grid.fkTable && 'yes: its scales cannot be varied'],
    [
      'filling',
      filling &&
        `${filling.events} events; fills outside the axes: ${lost}, outside the bins: ${filling.fillsOutsideBins}`,
    ],
    [
      'events',
      events.length > 0 &&
        [...new Set([events[0], events[events.length - 1]])].map((count) => brief(count)).join(' to '),
    ],
    ['optional', [...optional].join(', ')],
    ['columns', data.length > 0 && shortened(`${data.length} (whole with --json): ${data.join('; ')}`)],
    ['normalised', grid.denominators && 'on request, by its own denominators'],
    ['direct sum', directSum && `with ${directSum.pdf}`],
    ...grid.provenance.history.map((step): [string, string] => ['history', step]),
  ];
  return rows.flatMap(([name, text]) => (text ? [`${name.padEnd(14)}${printable(text)}`] : []));
}

export function binTable({ bins, labels, directSum }: Grid): Column[] {
  const sums: Column[] = directSum
    ? [
        { title: titled('direct sum', labels.value.unit), cells: directSum.values },
        {
          title: titled('statistical error', labels.value.unit),
          cells: directSum.errors,
          format: (value) => value.toPrecision(3),
        },
      ]
    : [];
  return [
    ...binColumns(
      bins.map(({ limits }, index) => ({ index, limits })),
      labels.dimensions,
    ),
    { title: 'normalisation', cells: bins.map((bin) => bin.normalisation), format: plain },
    ...sums,
  ];
}

/** A grid for people. */
export function describeGrid(grid: Grid, summary: GridSummary): string[] {
  const { orders, channels, metadata } = grid;
  const numbered = (title: string, weights: readonly number[]): Column[] => [
    { title, cells: [...weights.keys()], format: plain },
    { title: 'weights', cells: weights, format: plain },
  ];
  const partons = channels.map((channel) =>
    shortened((channel.name ? `${channel.name}: ` : '') + describeEntries(channel)),
  );
  const texts = Object.values(metadata).map((text) => shortened(printable(text)));
  const logarithms = [...'RFA']
    .map((scale) => `L${scale} = ln ${grid.scales.absoluteLogarithms ? 'mu' : 'xi'}${scale}^2`)
    .join(', ');
  const tables = [
    [...binTable(grid), { title: 'weights', cells: summary.weightsByBin, format: plain }],
    [
      ...numbered('order', summary.weightsByOrder),
      { title: `powers (${logarithms})`, cells: orders.map(describeOrder) },
    ],
    [...numbered('channel', summary.weightsByChannel), { title: 'partons', cells: partons }],
    ...(texts.length > 0
      ? [
          [
            { title: 'key', cells: Object.keys(metadata) },
            { title: 'text (whole with --json)', cells: texts },
          ],
        ]
      : []),
  ];
  return [...overview(grid, summary), ...tables.flatMap((table) => ['', ...tableLines(table)])];
}

/** A row for each block, with the number and the range of its nodes on each axis. Scales are in GeV. */
export function blockTable({ blocks, scales, convolutions }: Grid): Column[] {
  const whole = (title: string, cell: (block: Block) => number): Column => ({
    title,
    cells: blocks.map(cell),
    format: plain,
  });
  const names = [
    ...Array.from({ length: scales.axes }, (_, k) => `mu${k + 1}`),
    ...convolutions.map((_, k) => `x${k + 1}`),
  ];
  const axes = names.flatMap((name, k): Column[] => [
    whole(`${name} nodes`, ({ nodes }) => nodes[k].length),
    ...(['min', 'max'] as const).map((end) => ({
      title: titled(`${name} ${end}`, k < scales.axes ? 'GeV' : ''),
      cells: blocks.map(({ nodes }) => nodes[k].reduce((a, b) => Math[end](a, b)) ** (k < scales.axes ? 0.5 : 1)),
      format: (value: number): string => brief(value),
    })),
  ]);
  const places = (['bin', 'order', 'channel'] as const).map((title) => whole(title, (block) => block[title]));
  return [...places, whole('weights', ({ weights }) => weights.length), ...axes];
}

/** A table for people. */
export function describeTable({ kind, settings, axes, arrays, metadata, provenance }: Table): string[] {
  const rows = [
    ['kind', kind],
    ...Object.entries(settings).map(([name, value]) => ['setting', `${name} = ${JSON.stringify(value)}`]),
    ...Object.entries(axes).map(([name, nodes]) => [
      'axis',
      `${name}: ${counted(nodes.length, 'node')}, from ${brief(nodes[0])} to ${brief(nodes[nodes.length - 1])}`,
    ]),
    ...Object.entries(arrays).map(([name, array]) => [
      'array',
      `${name} (${array.axes.join(', ')}): ${counted(array.values.length, 'value')}`,
    ]),
    ...Object.entries(metadata).map(([name, text]) => ['key', `${name}: ${text}`]),
    ...provenance.history.map((step) => ['history', step]),
  ];
  return rows.map(([name, text]) => `${name.padEnd(14)}${shortened(printable(text))}`);
}
