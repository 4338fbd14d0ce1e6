import { DATA, hasData } from './data.js';

export default function notice() {
  if (hasData) return undefined;
  const text = `The public grids and PDF sets are not in ${DATA} (set GRIDFOLD_TEST_DATA)`;
  if (process.env.GRIDFOLD_REQUIRE_DATA) throw new Error(`${text}, and this run may not skip their tests.`);
  const show = () => console.warn(`\nNOTICE: ${text}. The tests that read them are SKIPPED.\n`);
  show();
  return show;
}
