import { once } from 'node:events';
import { createServer } from 'node:http';
import { text as readText } from 'node:stream/consumers';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { Webhook } from 'standardwebhooks';
import { onTestFinished } from 'vitest';

// Each stand-in gives `alert` (options that reach it), `attempts` and `taken` (what it accepted,
// each with its `text`). `faults` is a list of what goes wrong with the next attempts.

export const SECRET = 'S3cretS3cretS3cretS3cret';
export const KEY = `whsec_${Buffer.from(SECRET).toString('base64')}`;

async function web(answer) {
  const service = { attempts: [], taken: [], faults: [] };
  const server = createServer(async (request, response) => {
    const { url, headers } = request;
    const attempt = { url, headers, body: await readText(request) };
    service.attempts.push(attempt);
    const fault = service.faults.shift();
    if (fault === 'hang') return;
    const [status, body, more] = Array.isArray(fault)
      ? fault
      : fault === 'busy'
        ? [502, `<h1>Bad Gateway</h1>\n<p>${url}</p>`]
        : answer(attempt, fault === 'refuse', (message) => service.taken.push(message));
    response.writeHead(status, more).end(typeof body === 'object' ? JSON.stringify(body) : body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(stop);
  return Object.assign(service, { stop, origin: `http://127.0.0.1:${server.address().port}` });
}

/** Gives the seconds to wait, or 0 and counts a message. Only with `strict`, to keep tests quick. */
function oneASecond(strict) {
  let next = 0;
  return () => {
    if (strict && performance.now() < next) return Math.ceil((next - performance.now()) / 1000);
    next = performance.now() + 1000;
    return 0;
  };
}

/** A receiver with a 1 MiB limit, that verifies with the Standard Webhooks reference library. */
export async function http() {
  const service = await web(({ body, headers }, refuse, take) => {
    if (refuse) return [410, 'gone for good'];
    if (Buffer.byteLength(body) > 1024 * 1024) return [413];
    const signature = new Webhook(KEY).sign(
      headers['webhook-id'],
      new Date(headers['webhook-timestamp'] * 1000),
      body,
    );
    if (signature !== headers['webhook-signature']) return [401];
    take({ text: body, headers });
    return [204];
  });
  const alert = { type: 'http', url: `${service.origin}/${SECRET}`, key: KEY };
  return Object.assign(service, { alert, reason: '410 gone for good' });
}

/** An incoming webhook: plain-text replies, and 429 with Retry-After past one message a second. */
export async function slack({ strict = false } = {}) {
  const path = `/services/T000/B000/${SECRET}`;
  const wait = oneASecond(strict);
  const service = await web(({ url, body, headers }, refuse, take) => {
    if (url !== path) return [404, 'no_service'];
    if (refuse) return [410, 'channel_is_archived'];
    if (headers['content-type'] !== 'application/json') return [400, 'invalid_payload'];
    const message = JSON.parse(body);
    if (!message.text) return [400, 'no_text'];
    const seconds = wait();
    if (seconds) return [429, 'rate_limited', { 'retry-after': seconds }];
    take({ ...message, text: message.text.slice(0, 40_000) });
    return [200, 'ok'];
  });
  const alert = { type: 'slack', url: service.origin + path };
  return Object.assign(service, { alert, reason: '410 channel_is_archived' });
}

/** The Bot API's sendMessage. The group -1 has become the supergroup -1001. */
export async function telegram({ strict = false } = {}) {
  const token = `123:${SECRET}`;
  const wait = oneASecond(strict);
  const no = (code, description, parameters) => [
    code,
    { ok: false, error_code: code, description, parameters },
  ];
  const service = await web(({ url, body }, refuse, take) => {
    if (url !== `/bot${token}/sendMessage`) return no(401, 'Unauthorized');
    if (refuse) return no(403, 'Forbidden: bot was blocked by the user');
    const message = JSON.parse(body);
    const { text, entities = [], chat_id: chat } = message;
    if (String(chat) === '-1') {
      const description = 'Bad Request: group chat was upgraded to a supergroup chat';
      return no(400, description, { migrate_to_chat_id: -1001 });
    }
    if (String(chat) !== '-1001') return no(400, 'Bad Request: chat not found');
    if (!text) return no(400, 'Bad Request: message text is empty');
    if (!text.isWellFormed()) return no(400, 'Bad Request: text must be encoded in UTF-8');
    if (text.length > 4096) return no(400, 'Bad Request: message is too long');
    if (entities.some(({ offset, length }) => offset + length > text.length)) {
      return no(400, 'Bad Request: entity ends after the end of the text');
    }
    const seconds = wait();
    if (seconds)
      return no(429, `Too Many Requests: retry after ${seconds}`, { retry_after: seconds });
    take(message);
    return [200, { ok: true, result: { message_id: 1, text } }];
  });
  const alert = { type: 'telegram', url: service.origin, token, chatId: '-1001' };
  return Object.assign(service, { alert, reason: '403 Forbidden: bot was blocked' });
}

/** A real SMTP server, which knows no recipient called `gone`. */
export async function email() {
  const service = { attempts: [], taken: [], faults: [] };
  const no = (responseCode, text) => Object.assign(new Error(text), { responseCode });
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 50,
    onAuth: ({ password }, _, done) => done(null, { user: password === SECRET }),
    onRcptTo: ({ address }, _, done) => done(address.startsWith('gone') ? no(550, 'Who?') : null),
    async onData(stream, { envelope }, done) {
      const mail = await simpleParser(stream);
      service.attempts.push(mail);
      const fault = service.faults.shift();
      if (fault === 'hang') return;
      if (fault) return done(fault === 'busy' ? no(451, 'Try later') : no(554, 'Not wanted'));
      service.taken.push({ ...mail, recipients: envelope.rcptTo.map(({ address }) => address) });
      done();
    },
  });
  // A client that hangs up is part of several tests.
  server.on('error', () => {});
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const stop = () => new Promise((resolve) => server.close(resolve));
  onTestFinished(stop);
  const url = `smtp://app:${SECRET}@127.0.0.1:${server.server.address().port}`;
  const alert = { type: 'email', url, from: 'app@example.com', to: 'ops@example.com' };
  return Object.assign(service, { stop, alert, reason: '554 Not wanted' });
}
