import type { Action } from '../action.ts';
import { type JsonSchema, jsonSchemaOf, NATIVE, type Schema } from '../schema/shape.ts';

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
export const COMPONENT = '#/components/schemas/';

export function unique(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = `${wanted}_${count}`;
  taken.add(name);
  return name;
}

/** Moves the definitions inside each schema to the document's components. */
export class Components {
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
