import { connect, type Socket } from 'node:net';
import { type Check, note } from './check.ts';
import { type Probe, RECEIVE_TIMEOUT_MS, startProbe } from './probe/probe.ts';
import { HOST, type Sandbox, until } from './sandbox.ts';

const SLOW_CLIENTS = 100;
/** Connections are looked at once in each such period, and the machine may be busy. */
const CUT_OFF_MS = 2 * RECEIVE_TIMEOUT_MS + 1500;
const REFUSAL_MS = 1000;
const MIB = 2 ** 20;

const JSON_TYPE = 'application/json';
const FORM_TYPE = 'application/x-www-form-urlencoded';
const MULTIPART_TYPE = 'multipart/form-data; boundary=b';

const getting = (path: string, more = '') => `GET ${path} HTTP/1.1\r\nHost: probe\r\n${more}\r\n`;
const head = (type: string, framing: string) =>
  `POST /notes HTTP/1.1\r\nHost: probe\r\nContent-Type: ${type}\r\n${framing}\r\n\r\n`;
const posting = (type: string, body: string) => head(type, `Content-Length: ${body.length}`) + body;
const upload = (content: string) =>
  `--b\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\n${content}\r\n`;
const nested = (levels: number) =>
  `{"text":"","a":${'['.repeat(levels - 1)}${']'.repeat(levels - 1)}}`;

const inputs = (): [what: string, status: number, request: string][] => [
  ['a body of 1 MiB', 200, posting(JSON_TYPE, `{"text":"${'a'.repeat(MIB - 11)}"}`)],
  ['a body of 1 MiB and a byte', 413, posting(JSON_TYPE, `{"text":"${'a'.repeat(MIB - 10)}"}`)],
  ['a declared body of 10 GB', 413, head(JSON_TYPE, 'Content-Length: 10000000000')],
  [
    'a chunked body without end',
    413,
    head(JSON_TYPE, 'Transfer-Encoding: chunked') + `10000\r\n${' '.repeat(65_536)}\r\n`.repeat(17),
  ],
  ['JSON 32 levels deep', 200, posting(JSON_TYPE, nested(32))],
  ['JSON 33 levels deep', 400, posting(JSON_TYPE, nested(33))],
  ['JSON 500,000 levels deep', 400, posting(JSON_TYPE, nested(500_000))],
  ['a field name 300,000 levels deep', 400, posting(FORM_TYPE, `a${'[a]'.repeat(300_000)}=1`)],
  ['a form of 1,001 fields', 413, posting(FORM_TYPE, `${'a=1&'.repeat(1000)}text=a`)],
  ['a file of 11 MiB', 413, posting(MULTIPART_TYPE, `${upload('a'.repeat(11 * MIB))}--b--`)],
  ['11 files', 413, posting(MULTIPART_TYPE, `${upload('a').repeat(11)}--b--`)],
  ['17 KiB of headers', 431, getting('/scoped/1', `X-Long: ${'a'.repeat(17 * 1024)}\r\n`)],
];

/** Sends slow, oversized and deeply nested requests to an app with the default limits on size. */
export async function checkClients(sandbox: Sandbox): Promise<Check[]> {
  const probe = await startProbe(sandbox);
  note('sending slow and oversized requests');
  const checks = [
    await checkTrickle(probe, 'headers', 'GET /scoped/1 HTTP/1.1\r\nHost: probe\r\nX-Slow: '),
    await checkTrickle(probe, 'a body', head(JSON_TYPE, 'Content-Length: 1000')),
    await checkIdleReaders(probe),
  ];
  for (const [what, expected, request] of inputs()) {
    const { status, ms } = await exchange(probe, request);
    checks.push({
      claim: `${what} gets ${expected}`,
      found: `${status ?? 'no answer'} after ${ms} ms`,
      holds: status === expected && ms < REFUSAL_MS,
    });
  }
  return checks;
}

function open({ origin }: Probe, request: string): Socket {
  // A reset is one way of being refused.
  const socket = connect(Number(new URL(origin).port), HOST).on('error', () => {});
  socket.write(request);
  return socket;
}

/** Gives the answer's status and when it came. */
async function exchange(probe: Probe, request: string) {
  const start = Date.now();
  const socket = open(probe, request).setTimeout(CUT_OFF_MS, () => socket.destroy());
  const status = await new Promise<number | undefined>((resolve) => {
    socket.once('data', (data) => resolve(Number(String(data).split(' ')[1])));
    socket.once('close', () => resolve(undefined));
  });
  socket.destroy();
  return { status, ms: Date.now() - start };
}

async function checkTrickle(probe: Probe, what: string, opening: string): Promise<Check> {
  const start = Date.now();
  const sockets = Array.from({ length: SLOW_CLIENTS }, () => open(probe, opening).resume());
  const left = () => sockets.filter((socket) => !socket.destroyed);
  const drip = setInterval(() => left().forEach((socket) => socket.write('a')), 200);
  const { status } = await exchange(probe, getting('/scoped/1'));
  const held = left().length;
  await until(CUT_OFF_MS, () => left().length === 0);
  const [cut, ms] = [held - left().length, Date.now() - start];
  clearInterval(drip);
  for (const socket of sockets) socket.destroy();
  return {
    claim: `clients that trickle ${what} are cut off`,
    found: `${cut} of ${SLOW_CLIENTS} after ${ms} ms; another request got ${status} meanwhile`,
    holds: cut === SLOW_CLIENTS && status === 200,
  };
}

async function checkIdleReaders(probe: Probe): Promise<Check> {
  const before = await probe.measure();
  const start = Date.now();
  const sockets = Array.from({ length: SLOW_CLIENTS }, () =>
    open(probe, getting('/endless')).pause(),
  );
  let [peak, now] = [before, before];
  // The system's buffers fill first, and one more period may pass before that is noticed.
  await until(CUT_OFF_MS + RECEIVE_TIMEOUT_MS, async () => {
    now = await probe.measure();
    if (now.downloads >= peak.downloads) peak = now;
    return peak.downloads > 0 && now.downloads === 0;
  });
  for (const socket of sockets) socket.destroy();
  const cut = peak.downloads - now.downloads;
  const each = Math.round((peak.bytes - before.bytes) / SLOW_CLIENTS / 1024);
  return {
    claim: 'clients that never read an endless download are cut off',
    found: `${cut} of ${SLOW_CLIENTS} after ${Date.now() - start} ms; each held ${each} KiB`,
    holds: cut === SLOW_CLIENTS && each < 1024,
  };
}
