import { STATUS_CODES } from 'node:http';
import type { Action, Route } from '../action.ts';
import type { Param } from '../path-pattern.ts';
import type { Router } from '../router.ts';
import { type JsonSchema, jsonSchemaOf, NATIVE, type Schema } from '../schema/shape.ts';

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
  responses: Record<string, { description: string; content?: Content }>;
}

/** An OpenAPI 3.1 document. */
export interface OpenApiDocument {
  openapi: string;
  info: { title: string; version: string; description?: string };
  servers: { url: string }[];
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, JsonSchema> };
}

const PROBLEM: JsonSchema = {
  type: 'object',
  description: 'An error, as in RFC 9457.',
  required: ['type', 'title', 'status', 'requestId'],
  properties: {
    type: { type: 'string' },
    title: { type: 'string' },
    status: { type: 'integer' },
    detail: { type: 'string' },
    errors: { type: 'object', additionalProperties: { type: 'array', items: { type: 'string' } } },
    requestId: { type: 'string' },
  },
};
const COMPONENT = '#/components/schemas/';
const problem = (description: string) => ({
  description,
  content: { 'application/problem+json': { schema: { $ref: `${COMPONENT}Problem` } } },
});

export function openApiDocument(router: Router, basePath: string): OpenApiDocument {
  const { title = 'API', version = '0.0.0', description } = router.http.openapi ?? {};
  const components = new Components();
  const paths: OpenApiDocument['paths'] = {};
  const ids = new Set<string>();
  // OpenAPI takes /a/{x} and /a/{y} for one path, so the first one's names serve for both.
  const templates = new Map<string, { path: string; names: string[] }>();

  for (const route of router.table.routes) {
    if (route.action.options.openapi === false) continue;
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
        names.forEach((name, at) => (operation.parameters[at]!.name = name));
        (paths[path] ??= {})[method] ??= { operationId, ...operation };
      }
    }
  }
  return {
    openapi: '3.1.0',
    info: { title, version, ...(description && { description }) },
    servers: [{ url: basePath || '/' }],
    paths,
    components: { schemas: components.schemas },
  };
}

const nameOf = ({ name }: Param) => (name === '*' ? 'path' : name);

function unique(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = `${wanted}_${count}`;
  taken.add(name);
  return name;
}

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

/** Moves the definitions inside each schema to the document's components. */
class Components {
  readonly schemas: Record<string, JsonSchema> = { Problem: PROBLEM };
  readonly #names = new Set(['Problem']);
  readonly #adopted = {
    input: new Map<Schema, JsonSchema>(),
    output: new Map<Schema, JsonSchema>(),
  };
  readonly #shared = new Map<string, string>();

  adopt(schema: Schema, side: 'input' | 'output', action: Action): JsonSchema {
    const known = this.#adopted[side].get(schema);
    if (known) return known;
    const { $defs = {}, $schema: _, ...root } = jsonSchemaOf(schema, side) ?? {};
    const names = new Map<string, string>();
    const rewrite = (node: JsonSchema): JsonSchema =>
      JSON.parse(JSON.stringify(node), (key, value: unknown) => {
        if (key === '$ref' && typeof value === 'string') return COMPONENT + nameFor(value);
        return key === NATIVE ? undefined : value;
      });
    const nameFor = (ref: string) => {
      if (names.has(ref)) return names.get(ref)!;
      const own = ref.split('/').pop()!;
      const target = ref === '#' ? root : ($defs[own] ?? {});
      const text = JSON.stringify(target);
      // Equal text means an equal schema only if it refers to nothing else.
      const identity = text.includes('"$ref"') ? undefined : `${own} ${text}`;
      const shared = this.#shared.get(identity ?? '');
      if (shared) return shared;
      const wanted = ref === '#' || own.startsWith('__') ? `${action.name}.${side}` : own;
      const name = unique(wanted.replace(/[^\w.-]/g, '_'), this.#names);
      names.set(ref, name);
      if (identity) this.#shared.set(identity, name);
      this.schemas[name] = rewrite(target);
      return name;
    };
    const adopted = rewrite(root);
    this.#adopted[side].set(schema, adopted);
    return adopted;
  }

  resolve(schema: JsonSchema): JsonSchema {
    return (schema.$ref && this.schemas[schema.$ref.slice(COMPONENT.length)]) || schema;
  }
}
