import type { InstanceDescription } from '@maxiter/core';

interface Schema {
  $ref?: string;
  properties?: object;
}

interface Operation {
  parameters?: { name: string; in: string }[];
  requestBody?: { content: Record<string, { schema: Schema }> };
}

/** What the app says about itself. */
export interface Description {
  tree: InstanceDescription;
  document: {
    paths: Record<string, Record<string, Operation>>;
    components?: { schemas?: Record<string, Schema> };
  };
}

export interface Route {
  module: string;
  action: string;
  method: string;
  path: string;
  forGuests: boolean;
  /** Of its query and its body. */
  fields: string[];
}

/** The fields of pages and of the console, which the OpenAPI document leaves out. */
const UNLISTED = ['focus', 'level', 'name', 'next', 'only', 'queue', 'search', 'state', 'token'];

const flatten = (instance: InstanceDescription): InstanceDescription[] => [
  instance,
  ...instance.children.flatMap(flatten),
];

/** Every route of the app. Those that delete come last, since the others need what they delete. */
export function routesOf({ tree, document }: Description): Route[] {
  function fieldsOf(method: string, path: string): string[] {
    const operation = document.paths[path.replace(/:(\w+)/g, '{$1}')]?.[method.toLowerCase()];
    if (!operation) return UNLISTED;
    const query = operation.parameters?.filter((each) => each.in === 'query') ?? [];
    const { $ref, properties } =
      Object.values(operation.requestBody?.content ?? {})[0]?.schema ?? {};
    const named = document.components?.schemas?.[$ref?.split('/').at(-1) ?? ''];
    return [
      ...query.map(({ name }) => name),
      ...Object.keys(properties ?? named?.properties ?? {}),
    ];
  }

  const routes = flatten(tree).flatMap(({ module, actions }) =>
    actions.flatMap(({ name, routes: own, middleware }) =>
      own.flatMap(({ methods, path }) =>
        methods.map((method) => ({
          module,
          action: name,
          method,
          path,
          forGuests: middleware.includes('guest'),
          fields: fieldsOf(method, path),
        })),
      ),
    ),
  );
  const turn = ({ method }: Route) => (method === 'GET' ? 0 : method === 'DELETE' ? 2 : 1);
  return routes.sort((a, b) => turn(a) - turn(b));
}
