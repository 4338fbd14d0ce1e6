import { execFileSync } from 'node:child_process';

const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

/** Runs `gridfold` as a process of its own. */
export function measureCommand(args: readonly string[]): { seconds: number; peakBytes: number } {
  const start = performance.now();
  const out = execFileSync(process.execPath, ['--import', REPORT_PEAK, 'dist/cli.js', ...args], {
    encoding: 'utf8',
    stdio: 'pipe',
  });
  return { seconds: (performance.now() - start) / 1e3, peakBytes: 1024 * Number(out.trim().split('\n').at(-1)) };
}
