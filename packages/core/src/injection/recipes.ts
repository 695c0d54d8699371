import type { Report } from '@maxiter/router/internal';
import type { Recipe } from './binding.ts';
import { needsOf } from './parameters.ts';
import {
  type Class,
  type Container,
  isRequestScoped,
  labelOf,
  type Provider,
} from './providers.ts';

export function classRecipe(type: Class, report: Report): Recipe {
  return {
    label: type.name,
    needs: needsOf(type, report),
    make: (args) => new type(...(args as never[])),
    requestScoped: isRequestScoped(type),
  };
}

/** Undefined for a provider that is incomplete. */
export function recipeOf(
  provider: Provider,
  container: Container,
  report: Report,
): Recipe | undefined {
  if (typeof provider === 'function') return classRecipe(provider, report);
  const label = labelOf(provider.token);
  if ('useValue' in provider) return { label, needs: [], make: () => provider.useValue };

  const { requestScoped, perImporter } = provider;
  if ('useClass' in provider) {
    if (typeof provider.useClass !== 'function') return undefined;
    const recipe = classRecipe(provider.useClass, report);
    return { ...recipe, requestScoped: requestScoped ?? recipe.requestScoped, perImporter };
  }
  const { useFactory, inject } = provider;
  if (typeof useFactory !== 'function' || inject?.some((token) => !token)) return undefined;
  const place = `the factory of ${label}`;
  return {
    label,
    needs: (inject ?? []).map((token) => ({ token, optional: false, place })),
    make: (args) => Reflect.apply(useFactory, undefined, inject ? args : [container]),
    requestScoped,
    perImporter,
  };
}
