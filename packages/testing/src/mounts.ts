import type { Module, Mount } from '@maxiter/core';

export interface Placed {
  /** The instance's full name. */
  name: string;
  module: Module;
}

export function instancesOf(mounts: readonly Mount[] = [], parent = ''): Placed[] {
  return mounts.flatMap((mount) => {
    // What is no mount is left for the boot to report.
    if (!mount?.module) return [];
    const { module, options } = mount;
    const name = parent + (options.as ?? module.definition.name);
    const children = [...(module.definition.modules ?? []), ...(options.modules ?? [])];
    return [{ name, module }, ...instancesOf(children, `${name}/`)];
  });
}

/** The mounts, after a plain one for each required import that none of them stands for. */
export function withImports(mounts: readonly Mount[]): readonly Mount[] {
  const modules = instancesOf(mounts).map(({ module }) => module);
  const present = modules.flatMap((module) => [module, ...(module.definition.implements ?? [])]);
  const missing = modules
    .flatMap(({ definition }) => definition.imports ?? [])
    .find((each) => typeof each === 'function' && !present.includes(each));
  return typeof missing === 'function'
    ? withImports([missing({ at: `/${missing.definition.name}` }), ...mounts])
    : mounts;
}
