import { STATUS_CODES } from 'node:http';
import type { Action, Route } from '../action.ts';
import type { GuardDescription } from '../middleware.ts';
import type { Param } from '../path-pattern.ts';
import type { RunningContext } from '../running-context.ts';
import type { JsonSchema } from '../schema/json-schema.ts';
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
  tags?: { name: string; description: string }[];
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, JsonSchema>; securitySchemes: Record<string, object> };
}

const MAX_DEPTH = 4;

const problem = (description: string) => ({
  description,
  content: { 'application/problem+json': { schema: { $ref: `${COMPONENT}Problem` } } },
});

export function openApiDocument(ctx: RunningContext): OpenApiDocument {
  const { router } = ctx.exchange;
  const securitySchemes = {};
  const { title = 'API', version = '0.0.0', description, license } = router.http.openapi ?? {};
  const components = new Components();
  const paths: OpenApiDocument['paths'] = {};
  const ids = new Set<string>();
  // OpenAPI takes /a/{x} and /a/{y} for one path, so the first one's names serve for both.
  const templates = new Map<string, { path: string; names: string[] }>();

  const routes = router.table.routes.filter(({ action }) => action.options.openapi !== false);
  // Answers first, so that they get the plain names.
  for (const { action } of routes)
    if (action.output) components.adopt(action.output.schema, 'output', action);

  for (const route of routes) {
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
        const operationId = unique(
          route.action.name.replace(/[^\w.~:/?#[\]@!$&'()*+,;=-]+/g, '_'),
          ids,
        );
        const operation = describe(route, method, params, components);
        addGuards(operation, guards, securitySchemes);
        if (!Object.keys(operation.responses).some((status) => status.startsWith('4')))
          operation.responses['4XX'] = problem('Refused');
        names.forEach((name, at) => (operation.parameters[at]!.name = name));
        (paths[path] ??= {})[method] ??= { operationId, ...operation };
      }
    }
  }
  components.keepUsedBy(paths);
  const tags = [...new Set(routes.map(({ action }) => action.scope))].map(({ name, at }) => ({
    name,
    description: `The actions of "${name}", under ${at}`,
  }));
  return {
    openapi: '3.1.0',
    info: { title, version, ...(description && { description }), ...(license && { license }) },
    tags,
    servers: [{ url: router.origins.basePath(ctx.exchange) || '/' }],
    paths,
    components: { schemas: components.schemas, securitySchemes },
  };
}

const nameOf = ({ name }: Param) => (name === '*' ? 'path' : name);

function describe({ action }: Route, method: string, params: Param[], components: Components) {
  const input = action.input && components.adopt(action.input.schema, 'input', action);
  const { properties = {}, required = [] } = fieldsOf(input ?? {}, components);
  const isParam = (key: string) => params.some(({ name }) => name === key);
  const parameters = params.map(({ name, constraint }): Parameter => {
    const pattern = constraint && { pattern: `^(?:${constraint})$` };
    return {
      name,
      in: 'path',
      required: true,
      schema: properties[name] ?? { type: 'string', ...pattern },
    };
  });
  const others = Object.entries(properties).filter(([key]) => !isParam(key));
  const operation: Omit<Operation, 'operationId'> = {
    summary: action.options.summary ?? action.name,
    tags: [action.scope.name],
    parameters,
    security: [],
    responses: responsesOf(action, components),
  };

  const hasBody = !['get', 'head', 'delete', 'options'].includes(method);
  if (!hasBody || action.options.body) {
    for (const [name, schema] of others) {
      const isGroup = action.input?.shape?.fields.get(name)?.isOnly('object');
      const nested = isGroup && ({ style: 'deepObject', explode: true } as const);
      parameters.push({ name, in: 'query', required: required.includes(name), schema, ...nested });
    }
    const bytes = { 'application/octet-stream': { schema: {} } };
    if (hasBody) operation.requestBody = { required: false, content: bytes };
  } else if (input && (others.length > 0 || Object.keys(properties).length === 0)) {
    const schema = params.some(({ name }) => name in properties)
      ? without(input, isParam, components)
      : input;
    const types = action.input?.takesFiles
      ? ['multipart/form-data']
      : ['application/json', ...(others.length > 0 ? ['application/x-www-form-urlencoded'] : [])];
    const content = Object.fromEntries(types.map((type) => [type, { schema }]));
    const isNeeded =
      required.some((name) => !isParam(name)) || components.resolve(input).type !== 'object';
    operation.requestBody = { required: isNeeded, content };
  }
  if (action.options.signed) {
    parameters.push({ name: 'expires', in: 'query', required: false, schema: { type: 'integer' } });
    parameters.push({ name: 'signature', in: 'query', required: true, schema: { type: 'string' } });
  }
  return operation;
}

/** The fields of an object, or of all the objects that a union or an intersection is made of. */
function fieldsOf(schema: JsonSchema, components: Components, depth = 0): JsonSchema {
  const node = components.resolve(schema);
  const partsOf = (parts: JsonSchema[] = []) =>
    depth < MAX_DEPTH ? parts.map((part) => fieldsOf(part, components, depth + 1)) : [];
  const [all, either] = [[node, ...partsOf(node.allOf)], partsOf(node.anyOf ?? node.oneOf)];
  const entries = [...all, ...either].flatMap(({ properties = {} }) => Object.entries(properties));
  const properties = [...Map.groupBy(entries, ([name]) => name)].map(([name, group]) => {
    const kinds = [...new Map(group.map(([, each]) => [JSON.stringify(each), each])).values()];
    return [name, kinds.length > 1 ? { anyOf: kinds } : kinds[0]];
  });
  const inEach = (name: string) => either.every(({ required }) => required?.includes(name));
  return {
    properties: Object.fromEntries(properties),
    required: [
      ...all.flatMap(({ required = [] }) => required),
      ...(either[0]?.required?.filter(inEach) ?? []),
    ],
  };
}

/** A body, without the fields that the path gives. */
function without(
  schema: JsonSchema,
  isParam: (name: string) => boolean,
  components: Components,
  depth = 0,
): JsonSchema {
  const node = { ...components.resolve(schema) };
  node.properties &&= Object.fromEntries(
    Object.entries(node.properties).filter(([name]) => !isParam(name)),
  );
  node.required &&= node.required.filter((name) => !isParam(name));
  for (const key of depth < MAX_DEPTH ? (['anyOf', 'oneOf', 'allOf'] as const) : [])
    node[key] &&= node[key].map((part) => without(part, isParam, components, depth + 1));
  return node;
}

function addGuards(
  operation: Omit<Operation, 'operationId'>,
  guards: GuardDescription[],
  all: object,
): void {
  for (const { refusals = {} } of guards) {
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
  const schemes = Object.assign({}, ...guards.map((guard) => guard.schemes));
  for (const name of ways.flat()) Reflect.set(all, name, schemes[name]);
  operation.security = ways.map((names) => Object.fromEntries(names.map((name) => [name, scopes])));
}

/** Without an `output`, nothing says what an action returns. */
const ANYTHING = { '*/*': { schema: {} } };

/** A string leaves as text, and a view as a page unless the client asks for JSON. */
function contentOf({ scope, output }: Action, schema: JsonSchema, components: Components): Content {
  const types = output?.shape?.types ?? new Set();
  const isText = components.resolve(schema).type === 'string' && types.has('string');
  const mayBeView = types.has('object') && scope.router.options.renderer?.hasAny(scope);
  return {
    ...(!isText && { 'application/json': { schema } }),
    ...(types.has('string') && { 'text/plain': { schema: isText ? schema : { type: 'string' } } }),
    ...(mayBeView && { 'text/html': { schema: { type: 'string' } } }),
  };
}

function responsesOf(action: Action, components: Components): Operation['responses'] {
  const schema = action.output && components.adopt(action.output.schema, 'output', action);
  const status = action.options.status ?? (schema ? 200 : '2XX');
  return {
    [status]: {
      description: STATUS_CODES[status] ?? 'Success',
      ...(status !== 204 && { content: schema ? contentOf(action, schema, components) : ANYTHING }),
    },
    ...(!schema && { '3XX': { description: 'Redirect' } }),
    ...(action.input && { 422: problem('Invalid input') }),
    default: problem('Error'),
  };
}
