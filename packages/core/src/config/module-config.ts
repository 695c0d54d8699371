import { ValidationError } from '@maxiter/router';
import {
  convertFields,
  type Fields,
  isFields,
  listNames,
  type Router,
  type Shape,
} from '@maxiter/router/internal';
import type { TreeNode } from '../modules/tree-node.ts';
import type { Environment } from './environment.ts';

/** With `@inject`, the instance's validated config. */
export const ModuleConfig: unique symbol = Symbol('ModuleConfig');

/** The mount's values, the environment's where the mount gives none, then the schema's defaults. */
export async function loadConfig(
  node: TreeNode,
  override: object | undefined,
  environment: Environment,
  router: Router,
): Promise<unknown> {
  const { report } = router;
  const given = merge(node.options.config ?? {}, override) as Fields;
  const validator = router.validator(node.definition.config, `The config of "${node.name}"`);
  const shape = validator?.shape;

  const closed =
    node.definition.config === undefined || (shape && shape.types.has('object') && !shape.rest);
  for (const key of closed ? Object.keys(given) : []) {
    if (shape?.fields.has(key)) continue;
    report(
      'MX_CONFIG_INVALID',
      `The mount of "${node.name}" sets config.${key}, which the module does not have.`,
      `Its settings are ${listNames(shape?.fields.keys() ?? [])}.`,
    );
  }
  if (!validator) return {};

  try {
    const found =
      shape && convertFields(fromEnvironment(shape, [node.name], environment), shape, false);
    return await validator.validate(merge(found, given));
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    for (const [field, messages] of Object.entries(error.errors)) {
      const variable = environment.variableOf(
        node.name,
        ...field.split('.').filter((key) => !/^\d+$/.test(key)),
      );
      const unit = field.endsWith('Ms') ? ', in milliseconds' : '';
      report(
        'MX_CONFIG_INVALID',
        `The config${field && ` "${field}"`} of "${node.name}" is invalid: ${messages.join(', ')}.`,
        `Set it in the mount's config${field && shape ? `, or as ${variable}` : ''}${unit}.`,
      );
    }
    return {};
  }
}

function fromEnvironment(shape: Shape, path: string[], environment: Environment): Fields {
  const values: Fields = {};
  for (const [key, field] of shape.fields) {
    const text = environment.get(environment.variableOf(...path, key));
    if (text !== undefined) {
      const isList = field.types.has('array') && !field.types.has('string');
      values[key] = isList ? text.split(',').map((item) => item.trim()) : text;
    } else if (path.length < 4) {
      const inner = fromEnvironment(field, [...path, key], environment);
      if (Object.keys(inner).length > 0) values[key] = inner;
    }
  }
  return values;
}

function merge(under: unknown, over: unknown): unknown {
  if (!isFields(under) || !isFields(over)) return over === undefined ? under : over;
  const keys = Object.keys({ ...under, ...over });
  return Object.fromEntries(keys.map((key) => [key, merge(under[key], over[key])]));
}
