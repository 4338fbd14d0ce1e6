// Runs in a process of its own: `events-probe.ts <file>` prints the MB read in a second of CPU, and the peak resident bytes.
import { statSync } from 'node:fs';
import { summariseEvents } from 'gridfold/fill';

const before = process.cpuUsage();
await summariseEvents(process.argv[2]);
const { user, system } = process.cpuUsage(before);
const speed = statSync(process.argv[2]).size / (user + system);
console.log(JSON.stringify({ speed, resident: 1024 * process.resourceUsage().maxRSS }));
