// `check-layers.ts [folder]` checks the imports of the source in that folder, by default this one.
import { existsSync, readdirSync } from 'node:fs';
import { cruise, type ICruiseResult } from 'dependency-cruiser';
import { RULES, SOURCE_ROOTS } from './layers.js';

process.chdir(process.argv[2] ?? '.');
const roots = SOURCE_ROOTS.filter((root) => existsSync(root));
const files = roots
  .flatMap((root) =>
    root.endsWith('.ts')
      ? [root]
      : readdirSync(root, { recursive: true, encoding: 'utf8' }).map((file) => `${root}/${file}`),
  )
  .filter((file) => file.endsWith('.ts'));

const { output } = await cruise(
  roots,
  { validate: true, ruleSet: { forbidden: RULES }, tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
  { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
);
const { modules, summary } = output as ICruiseResult;
const seen = new Set(modules.map(({ source }) => source));
const unseen = files.filter((file) => !seen.has(file));

for (const { rule, from, to } of summary.violations) console.error(`${rule.name}: ${from} -> ${to}`);
// With a TypeScript that it does not know, dependency-cruiser sees nothing and reports success.
if (files.length === 0 || unseen.length > 0)
  console.error(`dependency-cruiser saw ${files.length - unseen.length} of ${files.length} modules.`);
else console.log(`Layering: ${files.length} modules, ${summary.violations.length} violations.`);
process.exitCode = files.length === 0 || unseen.length > 0 || summary.violations.length > 0 ? 1 : 0;
