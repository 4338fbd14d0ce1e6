import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { pathToFileURL } from 'node:url';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** The program in GRIDFOLD_BROWSER, or the first Chromium on the PATH. */
export const BROWSER =
  process.env.GRIDFOLD_BROWSER ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find((file) => existsSync(file));

const FLAGS = [
  '--headless',
  '--remote-debugging-pipe',
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

/** A headless Chromium, driven through the DevTools protocol on a pipe. It opens no port. */
export function startBrowser() {
  const profile = mkdtempSync(join(tmpdir(), 'gridfold-browser-'));
  const child = spawn(BROWSER as string, [...FLAGS, `--user-data-dir=${profile}`], {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'],
  });
  const closed = once(child, 'close');
  const listeners = new Set<(message) => void>();
  let [pending, count] = ['', 0];
  (child.stdio[4] as Readable).setEncoding('utf8').on('data', (text: string) => {
    const messages = (pending + text).split('\0');
    pending = messages.pop() as string;
    for (const message of messages) for (const listener of listeners) listener(JSON.parse(message));
  });
  const next = (matches: (message) => boolean) =>
    Promise.race([
      new Promise((resolve) => listeners.add((message) => matches(message) && resolve(message))),
      closed.then(([code]) => Promise.reject(new Error(`The browser ended with the code ${code}.`))),
    ]);
  const write = (message: object) => (child.stdio[3] as Writable).write(`${JSON.stringify(message)}\0`);
  async function send(method: string, params = {}, sessionId?: string) {
    const id = ++count;
    write({ id, method, params, sessionId });
    const { result, error } = await next((message) => message.id === id);
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  /** Loads a file in a new tab. `requests` and `complaints` gather all that the page asks for, and all that it logs. */
  async function open(file: string, width = 1400) {
    const { targetId } = await send('Target.createTarget', { url: 'about:blank' });
    const { sessionId } = await send('Target.attachToTarget', { targetId, flatten: true });
    const call = (method: string, params = {}) => send(method, params, sessionId);
    const [requests, complaints]: string[][] = [[], []];
    listeners.add(({ method, params, sessionId: from }) => {
      if (from !== sessionId) return;
      if (method === 'Network.requestWillBeSent' && !params.request.url.startsWith('data:'))
        requests.push(params.request.url);
      if (method === 'Log.entryAdded') complaints.push(params.entry.text);
    });
    for (const domain of ['Page', 'Network', 'Log']) await call(`${domain}.enable`);
    await call('Emulation.setDeviceMetricsOverride', { width, height: 900, deviceScaleFactor: 1, mobile: false });
    const loaded = next((message) => message.sessionId === sessionId && message.method === 'Page.loadEventFired');
    const url = pathToFileURL(file).href;
    await call('Page.navigate', { url });
    await loaded;
    /** Runs a function in the page. */
    const evaluate = async (action: () => unknown) => {
      const { result, exceptionDetails } = await call('Runtime.evaluate', {
        expression: `(${action})()`,
        returnByValue: true,
      });
      if (exceptionDetails) throw new Error(result.description);
      return result.value;
    };
    const click = async ({ x, y }) => {
      for (const type of ['mousePressed', 'mouseReleased'])
        await call('Input.dispatchMouseEvent', { type, x, y, button: 'left', clickCount: 1 });
    };
    return { url, requests, complaints, evaluate, click };
  }

  async function close() {
    write({ id: ++count, method: 'Browser.close' });
    await closed;
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }
  return { open, close };
}
