import { inject as injectToken, injectable } from 'tsyringe';

export type Class<T = object> = new (...args: never[]) => T;

/** What something is injected by: a class, or a string or symbol with `@inject`. */
export type Token<T = unknown> = (abstract new (...args: never[]) => T) | string | symbol;

/** Looks up what an instance may inject. */
export interface Container {
  resolve<T>(token: Token<T>): T;
}

interface Lifetime {
  /** One for each outside request. */
  requestScoped?: boolean;
  /** One for each instance that injects it, with that instance's `Instance` and `Logger`. */
  perImporter?: boolean;
}

/**
 * Something to inject. A factory may be async; it gets what `inject` lists, or without that list
 * the instance's container.
 */
export type Provider =
  | Class
  | { token: Token; useValue: unknown }
  | { token: Token; useToken: Token }
  | ({ token: Token; useClass: Class } & Lifetime)
  | ({ token: Token; useFactory: (container: Container) => unknown; inject?: undefined } & Lifetime)
  | ({
      token: Token;
      useFactory: (...injected: never[]) => unknown;
      inject: readonly Token[];
    } & Lifetime);

/** A provider in place of the one with its token: in one instance, or in all that provide it. */
export type Replacement = Exclude<Provider, Class> & { instance?: string };

/** Names what a constructor parameter is given. It is tsyringe's, typed to take abstract classes too. */
export const inject = injectToken as (
  token: Token,
  options?: { isOptional?: boolean },
) => ParameterDecorator;

const REQUEST_SCOPED = 'maxiter:request-scoped';

/** Marks a class of which each outside request gets its own. It needs no `@injectable()`. */
export function requestScoped(): (target: Class) => void {
  return (target) => {
    injectable()(target);
    Reflect.defineMetadata(REQUEST_SCOPED, true, target);
  };
}

export const isRequestScoped = (type: Class): boolean => Reflect.hasMetadata(REQUEST_SCOPED, type);

/** What `from` gives. */
export interface QualifiedToken {
  instance: string;
  token: Token;
}

const QUALIFIED = Symbol('qualified');

/** For `@inject`: the export of one instance, where several offer it. */
export function from<T>(instance: string, token: Token<T>): Class<T> {
  // tsyringe takes only classes, strings and symbols for tokens.
  return Object.assign(class {} as Class<T>, { [QUALIFIED]: { instance, token } });
}

export const qualifierOf = (token: unknown): QualifiedToken | undefined =>
  typeof token === 'function' ? Reflect.get(token, QUALIFIED) : undefined;

export const labelOf = (token: unknown): string =>
  typeof token === 'function'
    ? token.name
    : typeof token === 'symbol'
      ? (token.description ?? 'symbol')
      : String(token);
