import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { MaxiterError } from '@maxiter/core';

export interface S3Place {
  kind: 's3';
  /** Whether it is on this machine. */
  local: boolean;
  bucket: string;
  /** Empty, or ends in a slash. */
  prefix: string;
  endpoint: string | undefined;
  region: string | undefined;
  credentials: { accessKeyId: string; secretAccessKey: string } | undefined;
  pathStyle: boolean;
  direct: boolean;
}

export interface FtpPlace {
  kind: 'ftp';
  local: boolean;
  host: string;
  port: number;
  user: string | undefined;
  password: string | undefined;
  folder: string;
  secure: boolean | 'implicit';
  ca: Buffer | undefined;
  connections: number;
}

export type Place = { kind: 'folder'; local: true; path: string } | S3Place | FtpPlace;

const OPTIONS = {
  s3: ['endpoint', 'region', 'pathStyle', 'direct'],
  ftps: ['implicit', 'ca', 'connections'],
  ftp: ['insecure', 'connections'],
};

/** The password runs to the last `@`, so the slashes in Amazon's secret keys need no escaping. */
const REMOTE = /^(s3|ftps?):\/\/(?:([^:]*)(?::(.*))?@)?([^@]+)$/i;

const isLocal = (host = '') => ['localhost', '127.0.0.1', '[::1]'].includes(host.toLowerCase());

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Reads a disk's URL. No message repeats any of it, since it may hold a password. */
export function parseDiskUrl(text: string, variable: string, root: string): Place {
  const refuse = (fault: string): never => {
    throw new MaxiterError('MX_STORAGE_CONFIG', `${variable} ${fault}.`);
  };
  if (/^folder:./i.test(text)) {
    return { kind: 'folder', local: true, path: resolve(root, text.slice('folder:'.length)) };
  }
  const [, given, name, secret, rest] = REMOTE.exec(text) ?? [];
  // Under its own scheme, a URL would drop the port 21 even where TLS makes 990 the default.
  const url = URL.parse(`disk://${rest}`);
  if (!given || !url?.hostname || url.hash) {
    return refuse(
      'is no disk URL. Give folder:<path>, s3://key:secret@bucket?region=… or ftps://user:password@host/folder',
    );
  }
  const scheme = given.toLowerCase() as keyof typeof OPTIONS;
  const query = url.searchParams;
  if ([...query.keys()].some((key) => !OPTIONS[scheme].includes(key))) {
    refuse(`has an unknown option. Those of ${scheme}:// are ${OPTIONS[scheme].join(', ')}`);
  }
  const flag = (key: string, fallback = false) => {
    const value = query.get(key)?.toLowerCase() ?? String(fallback);
    if (value !== 'true' && value !== 'false') refuse(`needs true or false for ${key}`);
    return value === 'true';
  };
  const [user, password] = [name, secret].map((part) => (part ? decode(part) : undefined));
  const folder = decode(url.pathname).slice(1);

  if (scheme === 's3') {
    const endpoint = query.get('endpoint') ?? undefined;
    if (url.port || (endpoint !== undefined && !isWebUrl(endpoint))) {
      refuse('must name the bucket as its host, and the server as ?endpoint=https://…');
    }
    if (!user !== !password) refuse('needs both a key and a secret, or neither');
    return {
      kind: 's3',
      local: endpoint !== undefined && isLocal(new URL(endpoint).hostname),
      bucket: url.hostname,
      prefix: `${folder}/`.replace(/\/+/g, '/').replace(/^\//, ''),
      endpoint,
      region: query.get('region') ?? (endpoint && 'us-east-1'),
      credentials: user && password ? { accessKeyId: user, secretAccessKey: password } : undefined,
      pathStyle: flag('pathStyle', endpoint !== undefined),
      direct: flag('direct'),
    };
  }

  const local = isLocal(url.hostname);
  if (scheme === 'ftp' && !flag('insecure') && !local) {
    refuse('would send its password and files unencrypted. Use ftps://, or add ?insecure=true');
  }
  const connections = Number(query.get('connections') ?? 5);
  if (!Number.isInteger(connections) || connections < 1) refuse('needs 1 or more connections');
  const implicit = flag('implicit', scheme === 'ftps' && url.port === '990');
  let ca: Buffer | undefined;
  try {
    if (query.has('ca')) ca = readFileSync(resolve(root, query.get('ca')!));
  } catch (error) {
    refuse(`names a ca file that cannot be read (${Object(error).code})`);
  }
  return {
    kind: 'ftp',
    local,
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || (implicit ? 990 : 21)),
    user,
    password,
    folder,
    secure: implicit ? 'implicit' : scheme === 'ftps',
    ca,
    connections,
  };
}

export const isWebUrl = (text: string): boolean => /^https?:\/\//i.test(text) && URL.canParse(text);
