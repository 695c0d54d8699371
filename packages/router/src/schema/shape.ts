import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';

/** Any Standard Schema, such as one of zod, valibot or arktype. */
export type Schema<Input = unknown, Output = Input> = StandardSchemaV1<Input, Output>;

export interface JsonSchema {
  [keyword: string]: unknown;
  type?: string | string[];
  format?: string;
  description?: string;
  properties?: Record<string, JsonSchema>;
  required?: string[];
  additionalProperties?: JsonSchema | boolean;
  items?: JsonSchema | boolean;
  prefixItems?: JsonSchema[];
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  allOf?: JsonSchema[];
  enum?: unknown[];
  $ref?: string;
  $defs?: Record<string, JsonSchema>;
}

/** Marks what JSON Schema has no word for. */
export const NATIVE = 'x-native';
const DATE = { type: 'string', format: 'date-time', [NATIVE]: 'date' };
const BIGINT = { type: 'string', pattern: '^-?\\d+$', [NATIVE]: 'bigint' };

const LIBRARY_OPTIONS: Record<string, Record<string, unknown>> = {
  zod: {
    unrepresentable: 'any',
    override(node: { zodSchema: { _zod: { def: { type: string } } }; jsonSchema: object }) {
      const { type } = node.zodSchema._zod.def;
      if (type === 'date') Object.assign(node.jsonSchema, DATE);
      if (type === 'bigint') Object.assign(node.jsonSchema, BIGINT);
    },
  },
  arktype: { fallback: { date: () => DATE, default: ({ base }: { base: object }) => base } },
};

export const isSchema = (value: unknown): value is Schema =>
  typeof (value as Schema | undefined)?.['~standard']?.validate === 'function';

/** Undefined for a schema that cannot describe itself. */
export function jsonSchemaOf(schema: Schema, side: 'input' | 'output'): JsonSchema | undefined {
  const { vendor, jsonSchema } = schema['~standard'] as Partial<StandardJSONSchemaV1.Props>;
  try {
    const libraryOptions = LIBRARY_OPTIONS[vendor ?? ''];
    return jsonSchema?.[side]({ target: 'draft-2020-12', libraryOptions }) as JsonSchema;
  } catch {
    return undefined;
  }
}

/** One schema's shapes by their nodes, so that a recursive schema has a finite number. */
interface Family {
  root: JsonSchema;
  ids: Map<JsonSchema, number>;
  shapes: Map<string, Shape>;
}

/** What a schema takes at one place, with the branches of unions laid over one another. */
export class Shape {
  /** JSON Schema's types, and `date`, `bigint` and `file`. Empty where anything goes. */
  readonly types = new Set<string>();
  /** The strings that are taken, if they can be listed. */
  readonly choices: string[] | undefined;
  readonly format: string | undefined;
  readonly description: string | undefined;
  readonly hasDefault: boolean;
  /** Whether the empty string may be a value, rather than a field left blank. */
  readonly takesBlank: boolean;
  /** Fields that every branch requires. */
  readonly required: Set<string>;

  readonly #family: Family;
  readonly #nodes: JsonSchema[];
  readonly #items = new Map<number, Shape>();
  #fields: Map<string, Shape> | undefined;
  #rest: Shape | null | undefined;

  static of(schema: Schema): Shape | undefined {
    const root = jsonSchemaOf(schema, 'input');
    return root && new Shape([root], { root, ids: new Map(), shapes: new Map() });
  }

  private constructor(sources: JsonSchema[], family: Family) {
    const nodes = [...flatten(sources, family.root, new Set())];
    this.#family = family;
    this.#nodes = nodes;
    for (const node of nodes) for (const type of typesOf(node)) this.types.add(type);

    const strings = nodes.filter((node) => typesOf(node).includes('string'));
    const listed = strings.map(valuesOf);
    this.choices = listed.every(Boolean) ? listed.flat().map(String) : undefined;
    this.takesBlank = strings.some(
      (node) => valuesOf(node)?.includes('') ?? !(node.minLength || node.format || node.pattern),
    );
    this.format = strings[0]?.format;
    this.description = nodes.find((node) => node.description)?.description;
    this.hasDefault = nodes.some((node) => 'default' in node);

    const objects = nodes.filter((node) => node.properties);
    const isUnion = objects.length > 1 && nodes.some((node) => node.anyOf ?? node.oneOf);
    const required = objects.flatMap((node) => node.required ?? []);
    this.required = new Set(
      required.filter((name) => !isUnion || objects.every((node) => node.required?.includes(name))),
    );
  }

  get fields(): Map<string, Shape> {
    if (this.#fields) return this.#fields;
    const entries = this.#nodes.flatMap((node) => Object.entries(node.properties ?? {}));
    this.#fields = new Map();
    for (const [name, group] of Map.groupBy(entries, ([key]) => key)) {
      this.#fields.set(name, this.#of(group.map(([, node]) => node)));
    }
    return this.#fields;
  }

  /** The shape of fields that are not named, where the schema takes such. */
  get rest(): Shape | undefined {
    if (this.#rest === undefined) {
      const open = this.#nodes.filter((node) => node.additionalProperties);
      this.#rest = open.length ? this.#of(open.map((node) => node.additionalProperties)) : null;
    }
    return this.#rest ?? undefined;
  }

  item(index: number): Shape {
    const at = this.#nodes.some((node) => node.prefixItems?.[index]) ? index : -1;
    let shape = this.#items.get(at);
    if (!shape) {
      shape = this.#of(this.#nodes.map((node) => node.prefixItems?.[at] ?? node.items));
      this.#items.set(at, shape);
    }
    return shape;
  }

  /** Whether a file may stand anywhere in it. */
  takesFiles(depth = 0): boolean {
    if (this.types.has('file')) return true;
    const inner = [...this.fields.values(), ...(this.types.has('array') ? [this.item(0)] : [])];
    return depth < 4 && inner.some((shape) => shape.takesFiles(depth + 1));
  }

  #of(nodes: (JsonSchema | boolean | undefined)[]): Shape {
    const { ids, shapes } = this.#family;
    const sources = nodes.filter((node) => typeof node === 'object');
    for (const node of sources) if (!ids.has(node)) ids.set(node, ids.size);
    const key = sources.map((node) => ids.get(node)).join();
    if (!shapes.has(key)) shapes.set(key, new Shape(sources, this.#family));
    return shapes.get(key)!;
  }
}

function flatten(nodes: JsonSchema[], root: JsonSchema, all: Set<JsonSchema>): Set<JsonSchema> {
  for (const node of nodes) {
    if (typeof node !== 'object' || all.has(node)) continue;
    all.add(node);
    const target = node.$ref === '#' ? root : root.$defs?.[node.$ref?.split('/').pop() ?? ''];
    const branches = [node.anyOf, node.oneOf, node.allOf, target && [target]];
    flatten(
      branches.flatMap((branch) => branch ?? []),
      root,
      all,
    );
  }
  return all;
}

const valuesOf = (node: JsonSchema) => node.enum ?? ('const' in node ? [node.const] : undefined);

function typesOf(node: JsonSchema): string[] {
  if (node[NATIVE]) return [String(node[NATIVE])];
  if (node.format === 'binary') return ['file'];
  const listed = valuesOf(node)?.map((value) => (value === null ? 'null' : typeof value));
  const types = node.type ? [node.type].flat() : (listed ?? []);
  return types.map((type) => (type === 'integer' ? 'number' : type));
}
