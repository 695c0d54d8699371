import { unescape } from 'node:querystring';
import { Environment, Instance, ModuleConfig, inject, injectable } from '@maxiter/core';
import type { Config } from './config.ts';
import { HttpClientError } from './error.ts';

/** Headers that hold no credential, and so may go to any origin. */
export const HARMLESS = /^(accept(-encoding|-language)?|range|user-agent)$/;
export const isWeb = (url: URL) => /^https?:$/.test(url.protocol);
const isFull = (target: string) => /^\s*[a-z][a-z\d+.-]*:\/\//i.test(target);

/** What one mount stands for: where its requests may go, and what they carry. */
@injectable()
export class Service {
  readonly name: string;
  readonly faked: boolean;
  readonly headers: Headers = new Headers();
  readonly #base: URL | undefined;

  constructor(
    @inject(ModuleConfig) readonly config: Config,
    instance: Instance,
    environment: Environment,
  ) {
    this.name = instance.name;
    this.faked = environment.name === 'test' && !config.live;
    const refuse = (fault: string) =>
      new HttpClientError('MX_HTTP_CONFIG', `In the config of "${this.name}", ${fault}`);
    const set = (name: string, value: string) => {
      try {
        this.headers.set(name, value);
      } catch {
        // The message of `Headers` would show the value.
        throw refuse(`the header "${name}" holds a character that HTTP forbids. Remove it.`);
      }
    };

    if (config.baseUrl) {
      const base = URL.parse(config.baseUrl);
      if (!base || !isWeb(base) || base.hash) {
        throw refuse('baseUrl is no HTTP URL. Give one such as https://api.example.com/v1.');
      }
      if (base.username || base.password) {
        const pair = unescape(`${base.username}:${base.password}`);
        set('authorization', `Basic ${Buffer.from(pair).toString('base64')}`);
        base.username = base.password = '';
      }
      this.#base = base;
    }
    if (config.token) set('authorization', `Bearer ${config.token.replace(/^bearer\s+/i, '')}`);
    for (const [name, value] of Object.entries(config.headers)) set(name, value);

    const risky = [...this.headers.keys()].find((name) => !HARMLESS.test(name));
    if (risky && !this.#base) {
      throw refuse(`the header "${risky}" would go to every host. Set baseUrl too.`);
    }
  }

  /** For messages. A query, the base's path and a full URL's path may all hold a secret. */
  label(method: string, target: string | URL): string {
    const text = String(target);
    const shown = isFull(text) ? (URL.parse(text)?.origin ?? 'a URL') : text.split(/[?#]/)[0];
    return `${method} ${shown?.slice(0, 200) || '/'} of "${this.name}"`;
  }

  /** The URL that a path stands for. Throws unless it lies under the base URL. */
  resolve(method: string, target: string | URL, params?: Record<string, string | number>): URL {
    const refuse = (fault: string) =>
      new HttpClientError('MX_HTTP_URL', `${this.label(method, target)} ${fault}`);
    const base = this.#base;
    let text = String(target);
    const full = isFull(text);
    if (params) {
      text = text.replace(/(?<=^|\/):([a-z_]\w*)/gi, (_, name: string) => {
        const value = Object.hasOwn(params, name) ? String(params[name] ?? '') : '';
        if (!/^\.{0,2}$/.test(value)) return encodeURIComponent(value.toWellFormed());
        throw refuse(`needs params.${name}, which cannot be empty, "." or "..".`);
      });
    }

    const folder = base?.pathname.replace(/\/?$/, '/') ?? '/';
    const url =
      full || !base
        ? URL.parse(text)
        : /^(\?|$)/.test(text)
          ? URL.parse(base.origin + base.pathname + text)
          : URL.parse(base.origin + folder + text.replace(/^\/+/, ''));
    if (!url || !isWeb(url)) {
      throw refuse(`is no HTTP URL. Give a full one${base ? ' or a path' : ', or set baseUrl'}.`);
    }
    if (url.username || url.password) throw refuse('holds a password. Send it as a header.');
    if (!base) return url;

    if (url.origin !== base.origin || !`${url.pathname}/`.startsWith(folder)) {
      throw refuse('lies outside the base URL. Mount another http() for that address.');
    }
    const own = new Set(url.searchParams.keys());
    for (const [key, value] of base.searchParams) {
      if (!own.has(key)) url.searchParams.append(key, value);
    }
    return url;
  }
}
