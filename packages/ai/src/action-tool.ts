import {
  type Context,
  currentContext,
  HttpError,
  type Instance,
  type InstanceDescription,
  type Logger,
  type Tree,
} from '@maxiter/core';
import { asSchema, type FlexibleSchema, type JSONSchema7, jsonSchema, type Tool } from 'ai';
import { z } from 'zod';
import { AiError } from './error.ts';

/** What a model is told about an action. */
export interface ToolOptions {
  /** What the action does, and when to use it. */
  description: string;
  /** The action's input schema, or a narrower one. Without it, the model can pass nothing. */
  input?: FlexibleSchema;
}

type Input = Record<string, unknown>;
const MAX_RESULT_LENGTH = 100_000;

export function actionTool(
  given: string,
  { description, input = z.object({}) }: ToolOptions,
  instance: Instance,
  tree: Tree,
  logger: Logger,
): Tool<Input, unknown> {
  const name = fullName(given, instance, tree);
  const schema = asSchema(input);
  const run = async (ctx: Context, fields: Input) => {
    try {
      return await callAction(ctx, name, fields);
    } catch (err) {
      // The SDK tells the model what is thrown, so it learns no more than an HTTP client would.
      if (err instanceof HttpError && err.status !== 500) throw err;
      if (!ctx.signal.aborted) logger.error(`The tool "${name}" failed`, { err });
      throw new AiError('MX_AI_TOOL', 'The tool failed.');
    }
  };

  return {
    description,
    inputSchema: jsonSchema<Input>(() => schema.jsonSchema, {
      // The action gets the model's own values, or a transform would be applied twice.
      async validate(value) {
        const result = await schema.validate?.(value);
        if (result?.success === false) return result;
        const root = await schema.jsonSchema;
        return { success: true, value: declared(value, [root], root) as Input };
      },
    }),
    execute(fields: Input) {
      // Read now and not when the tool is made: a kept tool must not keep its first user.
      const ctx = currentContext();
      return ctx ? run(ctx, fields) : instance.run((own) => run(own, fields), { name: 'tool' });
    },
  };
}

async function callAction(ctx: Context, name: string, fields: Input): Promise<unknown> {
  ctx.signal.throwIfAborted();
  const result = await ctx.call(name, fields);
  const { status, headers } = result;
  if (status >= 400) throw new HttpError(status);
  // A guard may refuse by redirecting, so a redirect must not read as a success.
  if (status >= 300) return { status, location: headers.get('location') };
  // Not `data`: that of a view holds more than its page shows.
  const text = await result.text();
  if (text.length > MAX_RESULT_LENGTH) {
    throw new HttpError(413, `The result is over ${MAX_RESULT_LENGTH} characters. Ask for less.`);
  }
  if (!text) return { status };
  return headers.get('content-type')?.startsWith('application/json') ? JSON.parse(text) : text;
}

/** Names mean what they mean to the instance that injected `Ai`, whoever's action is running. */
function fullName(given: string, instance: Instance, tree: Tree): string {
  const colon = given.indexOf(':');
  const local = colon === -1 ? instance.name : given.slice(0, colon);
  const owner = instance.reach.get(local) ?? (local === instance.module ? instance.name : local);
  const reaches = (other: string) =>
    !instance.parent || [instance.name, ...instance.reach.values()].includes(other);
  const actionsIn = (node: InstanceDescription): string[] => [
    ...(reaches(node.name) ? node.actions.map((action) => action.name) : []),
    ...node.children.flatMap(actionsIn),
  ];
  const actions = actionsIn(tree.describe());
  const name = `${colon === -1 ? instance.name : owner}:${given.slice(colon + 1)}`;
  if (actions.includes(name)) return name;
  throw new AiError(
    'MX_AI_TOOL',
    `"${instance.name}" reaches no action "${given}". It reaches ${actions.slice(0, 20).join(', ') || 'none'}. Correct the name, or import the action's module.`,
  );
}

/** Drops the fields that the model was not offered, which the action's own schema might take. */
function declared(value: unknown, schemas: unknown[], root: JSONSchema7): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const nodes = new Set(schemas.filter((node): node is JSONSchema7 => typeof node === 'object'));
  for (const { $ref, anyOf = [], oneOf = [], allOf = [] } of nodes) {
    const target = $ref
      ?.split('/')
      .slice(1)
      .reduce<unknown>((at, key) => Object(at)[key], root);
    for (const branch of [target, ...anyOf, ...oneOf, ...allOf]) {
      if (typeof branch === 'object') nodes.add(branch!);
    }
  }
  const all = [...nodes];
  if (Array.isArray(value)) {
    const itemsAt = (index: number) =>
      all.map(({ items }) => (Array.isArray(items) ? items[index] : items));
    return value.map((item, index) => declared(item, itemsAt(index), root));
  }
  if (!all.some((node) => node.properties || node.additionalProperties)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, item]) => {
      const offered = all
        .map(({ properties = {}, additionalProperties }) =>
          Object.hasOwn(properties, key) ? properties[key] : additionalProperties,
        )
        .filter(Boolean);
      return offered.length > 0 ? [[key, declared(item, offered, root)]] : [];
    }),
  );
}
