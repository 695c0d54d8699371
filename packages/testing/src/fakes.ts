import {
  type AppOptions,
  defineModule,
  type Hooks,
  MaxiterError,
  type Module,
  type Mount,
  type Token,
} from '@maxiter/core';

type Replacement = NonNullable<AppOptions['replace']>[number];
const HOOKS: Record<keyof Hooks, true> = {
  onBoot: true,
  onShutdown: true,
  checkReady: true,
  formFields: true,
  embedStore: true,
  wrapEmbed: true,
  translateError: true,
  findCaller: true,
};
type Definition = Module['definition'];

/**
 * A provider for `replace` or `fakeModule`, with only the members that the test needs. Calling a
 * method that was left out is an error that names it.
 */
export function fake<T extends object>(
  token: Token<T>,
  members: Partial<NoInfer<T>>,
  instance?: string,
): Replacement {
  const label = typeof token === 'function' ? token.name : String(token);
  const real: object = typeof token === 'function' ? token.prototype : {};
  const useValue = new Proxy(members, {
    get(target, name) {
      if (name in target) return Reflect.get(target, name);
      // The framework looks for its hooks, and must not find those of the real class.
      if (typeof name !== 'string' || !(name in real) || name in HOOKS) return undefined;
      return () => {
        throw new MaxiterError('MX_FAKE_INCOMPLETE', `The fake ${label} has no ${name}(). Add it.`);
      };
    },
  });
  return { token, useValue, instance };
}

/**
 * A mount that stands wherever `module` is imported, and exports these providers. Nothing of the
 * real one runs. `more` may give it the actions, helpers or views that the test needs.
 */
export function fakeModule(
  module: Module,
  providers: readonly Replacement[] = [],
  more: Pick<Definition, 'controllers' | 'routes' | 'helpers' | 'root'> = {},
): Mount {
  const { name, keys = {} } = module.definition;
  return defineModule({
    ...more,
    name,
    implements: [module, ...(module.definition.implements ?? [])],
    providers,
    exports: providers.map(({ token }) => token),
    keys,
  })();
}
