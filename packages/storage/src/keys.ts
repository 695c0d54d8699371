import { hash } from 'node:crypto';
import { currentContext, MaxiterError } from '@maxiter/core';

const MAX_KEY_BYTES = 600;
const MAX_NAME_BYTES = 255;

/** Why a name cannot stand in a key. The rules are those that every driver and system can keep. */
export function faultOf(name: string): string | undefined {
  if (name === '' || name.startsWith('.')) return 'a name in it is empty or begins with a dot';
  if (/^\s|[\s.]$/.test(name)) return 'a name in it has a space at one end, or ends in a dot';
  if (/[\p{Cc}\p{Cs}\\:*?"<>|]/u.test(name)) {
    return 'it holds a control character or one of \\ : * ? " < > |';
  }
  if (Buffer.byteLength(name) > MAX_NAME_BYTES) {
    return `a name in it has more than ${MAX_NAME_BYTES} bytes`;
  }
  return undefined;
}

function refuse(key: unknown, fault: string): never {
  const shown = typeof key === 'string' ? JSON.stringify(key.slice(0, 100)) : String(key);
  throw new MaxiterError(
    'MX_STORAGE_KEY',
    `${shown} is no key: ${fault}. Give a path such as "reports/2026.pdf".`,
  );
}

const isTooLong = (key: string) => Buffer.byteLength(key) > MAX_KEY_BYTES;

function namesOf(key: string): string[] {
  if (typeof key !== 'string') refuse(key, 'it is not a string');
  // Normalizing makes some letters longer, and is slow on a long run of accents.
  if (isTooLong(key) || isTooLong(key.normalize('NFC'))) {
    refuse(key, `it has more than ${MAX_KEY_BYTES} bytes`);
  }
  const names = key.normalize('NFC').split('/').filter(Boolean);
  const fault = names.map(faultOf).find(Boolean);
  return fault ? refuse(key, fault) : names;
}

/** The same for tenants that differ only in case, on a file system that ignores it. */
function tenantFolder(tenant: string): string {
  return /^[a-z\d-]{1,60}$/.test(tenant) ? tenant : `_${hash('sha256', tenant).slice(0, 32)}`;
}

export const isPublic = (path: string): boolean => path.startsWith('public/');

/** The key by which its owner knows a path. */
export const keyOf = (path: string): string =>
  path.replace(/^(?:private\/[^/]+\/|(public\/)[^/]+\/)/, '$1');

/**
 * One instance's part of a disk. Its key `public/a.png` has the path `public/<instance>/a.png`, and
 * `b.png` has `private/<instance>/b.png`, so that one folder holds all that a web server may serve.
 */
export class Area {
  readonly instance: string;
  readonly #perTenant: boolean;

  constructor(instance: string, perTenant = false) {
    this.instance = instance;
    this.#perTenant = perTenant;
  }

  path(key: string): string {
    const names = namesOf(key);
    if (names.length <= (names[0] === 'public' ? 1 : 0)) refuse(key, 'it names no file');
    return this.#locate(names);
  }

  /** The paths of a folder: two for the top one, which has a public and a private half. */
  folders(folder: string): string[] {
    const names = namesOf(folder);
    return names.length > 0 ? [this.#locate(names)] : [this.#locate([]), this.#locate(['public'])];
  }

  #locate(names: string[]): string {
    const owner = this.instance.replaceAll('/', '.') + this.#tenant();
    const open = names[0] === 'public';
    return [open ? 'public' : 'private', owner, ...names.slice(open ? 1 : 0)].join('/');
  }

  #tenant(): string {
    if (!this.#perTenant) return '';
    const tenant = currentContext()?.tenant;
    if (tenant) return `@${tenantFolder(tenant)}`;
    throw new MaxiterError(
      'MX_STORAGE_TENANT',
      `"${this.instance}" used a disk that is per tenant, without a tenant. Set ctx.tenant first, or use instance.run(work, { tenant }).`,
    );
  }
}
