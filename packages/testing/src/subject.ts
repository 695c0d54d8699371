import { type App, MaxiterError, type Token } from '@maxiter/core';
import type { Placed } from './mounts.ts';

const NOT_OFFERED = ['MX_PROVIDER_MISSING', 'MX_PROVIDER_AMBIGUOUS'];

const isNotOffered = (error: unknown): error is MaxiterError =>
  error instanceof MaxiterError && NOT_OFFERED.includes(error.code);

/** `app.call`, to which an action without an instance is the subject's. */
export function callAs(app: App, subject: string | undefined): App['call'] {
  const call = app.call as (target: unknown, ...rest: unknown[]) => unknown;
  return ((target: unknown, ...rest: unknown[]) => {
    const isOwn = subject && typeof target === 'string' && !target.includes(':');
    return call(isOwn ? `${subject}:${target}` : target, ...rest);
  }) as App['call'];
}

/** `app.resolve`, which asks the subject for what the app is not offered. */
export function resolveAs(
  app: App,
  subject: string | undefined,
  instances: readonly Placed[],
): App['resolve'] {
  function ofAppOrSubject<T>(token: Token<T>): T {
    try {
      return app.resolve(token);
    } catch (error) {
      if (subject === undefined || !isNotOffered(error)) throw error;
      return app.resolve(token, subject);
    }
  }

  return (token, instance) => {
    try {
      if (instance !== undefined) return app.resolve(token, instance);
      return ofAppOrSubject(token);
    } catch (cause) {
      const owners = instances.filter((each) => provides(each, token)).map(({ name }) => name);
      if (!isNotOffered(cause) || owners.length === 0) throw cause;
      // The app's advice is to export it, which no module should do for the sake of a test.
      const label = typeof token === 'function' ? token.name : String(token);
      const written = typeof token === 'string' ? `'${token}'` : label;
      throw new MaxiterError(
        cause.code,
        `${label} belongs to "${owners.join('" and "')}". Name the instance: t.resolve(${written}, '${owners[0]}').`,
        { cause },
      );
    }
  };
}

function provides({ module }: Placed, token: Token): boolean {
  const { models = [], providers = [], controllers = {} } = module.definition;
  return [...models, ...providers, ...Object.values(controllers)].some(
    (each) => (typeof each === 'function' ? each : each.token) === token,
  );
}
