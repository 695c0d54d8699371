import type { JsonSchema } from '../schema/json-schema.ts';
import type { Components } from './components.ts';

const MAX_DEPTH = 4;

/** The fields of an object, or of all the objects that a union or an intersection is made of. */
export function fieldsOf(schema: JsonSchema, components: Components, depth = 0): JsonSchema {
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
export function without(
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
