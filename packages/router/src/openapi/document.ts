import { STATUS_CODES } from 'node:http';
import type { Action, Route } from '../action.ts';
import type { GuardDescription } from '../middleware.ts';
import type { Param } from '../path-pattern.ts';
import type { RunningContext } from '../running-context.ts';
import type { JsonSchema } from '../schema/shape.ts';
import { COMPONENT, Components, unique } from './components.ts';

export interface Parameter {
  name: string;
  in: 'path' | 'query';
  required: boolean;
  schema: JsonSchema;
  description?: string;
  style?: 'deepObject';
  explode?: true;
}

type Content = Record<string, { schema: JsonSchema }>;

export interface Operation {
  operationId: string;
  summary?: string;
  tags: string[];
  parameters: Parameter[];
  requestBody?: { required: boolean; content: Content };
  security?: Record<string, string[]>[];
  responses: Record<string, { description: string; content?: Content }>;
}

/** An OpenAPI 3.1 document. */
export interface OpenApiDocument {
  openapi: string;
  info: { title: string; version: string; description?: string };
  servers: { url: string }[];
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, JsonSchema>; securitySchemes: Record<string, object> };
}

const problem = (description: string) => ({
  description,
  content: { 'application/problem+json': { schema: { $ref: `${COMPONENT}Problem` } } },
});

export function openApiDocument(ctx: RunningContext): OpenApiDocument {
  const { router } = ctx.exchange;
  const securitySchemes = {};
  const { title = 'API', version = '0.0.0', description } = router.http.openapi ?? {};
  const components = new Components();
  const paths: OpenApiDocument['paths'] = {};
  const ids = new Set<string>();
  // OpenAPI takes /a/{x} and /a/{y} for one path, so the first one's names serve for both.
  const templates = new Map<string, { path: string; names: string[] }>();

  for (const route of router.table.routes) {
    if (route.action.options.openapi === false) continue;
    const guards = route.action.allLinks.flatMap(({ holder }): GuardDescription[] =>
      [Reflect.get(holder(ctx), 'openapi') ?? []].flat(),
    );
    for (const segments of route.path.variants) {
      const params = segments.filter((each) => typeof each !== 'string');
      const write = (name: (param: Param) => string) =>
        `/${segments.map((each) => (typeof each === 'string' ? each : `${each.before}{${name(each)}}${each.after}`)).join('/')}`;
      const key = write(() => '');
      if (!templates.has(key))
        templates.set(key, { path: write(nameOf), names: params.map(nameOf) });
      const { path, names } = templates.get(key)!;

      for (const method of route.methods.map((each) => each.toLowerCase())) {
        const operationId = unique(route.action.name, ids);
        const operation = describe(route, method, params, components);
        addGuards(operation, guards, securitySchemes);
        names.forEach((name, at) => (operation.parameters[at]!.name = name));
        (paths[path] ??= {})[method] ??= { operationId, ...operation };
      }
    }
  }
  return {
    openapi: '3.1.0',
    info: { title, version, ...(description && { description }) },
    servers: [{ url: router.origins.basePath(ctx.exchange) || '/' }],
    paths,
    components: { schemas: components.schemas, securitySchemes },
  };
}

const nameOf = ({ name }: Param) => (name === '*' ? 'path' : name);

function describe({ action }: Route, method: string, params: Param[], components: Components) {
  const input = action.input && components.adopt(action.input.schema, 'input', action);
  const { properties = {}, required = [], ...rest } = components.resolve(input ?? {});
  const parameters = params.map(({ name, constraint }): Parameter => {
    const pattern = constraint && { pattern: `^(?:${constraint})$` };
    return {
      name,
      in: 'path',
      required: true,
      schema: properties[name] ?? { type: 'string', ...pattern },
    };
  });
  const others = Object.entries(properties).filter(
    ([key]) => !params.some(({ name }) => name === key),
  );
  const operation: Omit<Operation, 'operationId'> = {
    ...(action.options.summary && { summary: action.options.summary }),
    tags: [action.scope.name],
    parameters,
    responses: responsesOf(action, components),
  };

  if (['get', 'head', 'delete', 'options'].includes(method)) {
    for (const [name, schema] of others) {
      const nested =
        components.resolve(schema).type === 'object' &&
        ({ style: 'deepObject', explode: true } as const);
      parameters.push({ name, in: 'query', required: required.includes(name), schema, ...nested });
    }
  } else if (input && (others.length > 0 || Object.keys(properties).length === 0)) {
    const needed = required.filter((name) => others.some(([key]) => key === name));
    const schema =
      others.length < Object.keys(properties).length
        ? { ...rest, properties: Object.fromEntries(others), required: needed }
        : input;
    const types = action.input?.shape?.takesFiles()
      ? ['multipart/form-data']
      : ['application/json', ...(others.length > 0 ? ['application/x-www-form-urlencoded'] : [])];
    const content = Object.fromEntries(types.map((type) => [type, { schema }]));
    operation.requestBody = { required: needed.length > 0 || rest.type !== 'object', content };
  }
  if (action.options.signed) {
    parameters.push({ name: 'expires', in: 'query', required: false, schema: { type: 'integer' } });
    parameters.push({ name: 'signature', in: 'query', required: true, schema: { type: 'string' } });
  }
  return operation;
}

function addGuards(
  operation: Omit<Operation, 'operationId'>,
  guards: GuardDescription[],
  all: object,
): void {
  for (const { schemes = {}, refusals = {} } of guards) {
    Object.assign(all, schemes);
    for (const [status, text] of Object.entries(refusals))
      operation.responses[status] = problem(text);
  }
  const lists = guards
    .map(({ schemes = {} }) => Object.keys(schemes))
    .filter((names) => names.length > 0);
  if (lists.length === 0) return;
  // Every guard must be passed: by one scheme that they all take, or else by one of each.
  const scopes = [...new Set(guards.flatMap((guard) => guard.scopes ?? []))];
  const common = lists[0]!.filter((name) => lists.every((names) => names.includes(name)));
  const ways = common.length > 0 ? common.map((name) => [name]) : [lists.map((names) => names[0]!)];
  operation.security = ways.map((names) => Object.fromEntries(names.map((name) => [name, scopes])));
}

function responsesOf(action: Action, components: Components): Operation['responses'] {
  const schema = action.output && components.adopt(action.output.schema, 'output', action);
  const status = action.options.status ?? (schema ? 200 : '2XX');
  return {
    [status]: {
      description: STATUS_CODES[status] ?? 'Success',
      ...(schema && { content: { 'application/json': { schema } } }),
    },
    ...(action.input && { 422: problem('Invalid input') }),
    default: problem('Error'),
  };
}
