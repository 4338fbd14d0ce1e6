import type { IForbiddenRuleType } from 'dependency-cruiser';

/** From the top down. A layer imports only those below it, and the folders of one layer never import each other. */
const LAYERS: readonly (readonly string[])[] = [
  ['cli/'],
  ['index[.]ts', 'entries/'],
  ['fill/', 'convolve/'],
  ['src/sets/'],
  ['src/evolution/', 'src/relic/', 'src/bbn/', 'src/chiral/', 'src/spectral/'],
  ['src/formats/'],
  ['src/store/'],
  ['src/pdf/'],
  ['src/qcd/'],
  ['src/thermo/'],
  ['src/grid/'],
  ['src/numerics/'],
  ['src/kernels/'],
  ['src/[^/]+[.]ts'],
  ['schemas/'],
];

const FOLDERS = LAYERS.flat();
/** These take values and return values: no files, no console, no process state. */
const PURE = '^src/(evolution|relic|bbn|chiral|spectral|pdf|qcd|thermo|grid|numerics|kernels)/';
const anyOf = (folders: readonly string[]): string => `^(${folders.join('|')})`;

const downwards = LAYERS.flatMap((layer, depth) =>
  layer.map((folder): IForbiddenRuleType => {
    const above = [
      ...LAYERS.slice(0, depth + 1)
        .flat()
        .filter((other) => other !== folder),
      'test/',
      'bench/',
      'scripts/',
      'examples/',
    ];
    return { name: `imports-run-down:${folder}`, from: { path: `^${folder}` }, to: { path: anyOf(above) } };
  }),
);

export const SOURCE_ROOTS = ['cli', 'index.ts', 'entries', 'fill', 'convolve', 'src', 'schemas'];

export const RULES: IForbiddenRuleType[] = [
  ...downwards,
  { name: 'no-cycle', from: {}, to: { circular: true } },
  { name: 'no-unresolved', from: {}, to: { couldNotResolve: true } },
  { name: 'no-folder-outside-the-layers', from: {}, to: { path: '^src/', pathNot: anyOf(FOLDERS) } },
  { name: 'no-development-package', from: {}, to: { dependencyTypes: ['npm-dev', 'npm-no-pkg'] } },
  { name: 'no-input-or-output', from: { path: PURE }, to: { dependencyTypes: ['core'] } },
  { name: 'no-files-in-engines', from: { path: PURE }, to: { path: '^src/(formats|store)/' } },
  {
    name: 'one-parquet-adapter',
    from: { pathNot: '^src/store/parquet[.]ts$' },
    to: { path: 'node_modules/parquetjs-lite/' },
  },
].map((rule) => ({ ...rule, severity: 'error' }) as IForbiddenRuleType);
