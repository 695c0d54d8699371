import type { Shape } from './shape.ts';
import { type Fields, isFields, memberOf } from './values.ts';

/**
 * The branch of a union that these fields are meant for: by its tags, else the one that takes the
 * most of them. It looks one level deep, or nested unions would multiply the work.
 */
export function branchOf(
  fields: Fields,
  union: Shape,
  read: (value: unknown, shape: Shape) => unknown,
): { branch: Shape; isTagged: boolean } {
  if (union.branches.length < 2) return { branch: union, isTagged: false };
  const candidates = union.branches.flatMap((branch) => {
    let taken = 0;
    let faults = 0;
    for (const [name, field] of branch.fields) {
      const sent = memberOf(fields, name);
      if (isFields(sent) || (Array.isArray(sent) && !field.switchValues)) {
        if (field.types.has('object') || field.types.has('array') || field.types.size === 0)
          taken++;
        else faults++;
        continue;
      }
      const given = sent === undefined ? undefined : read(sent, field);
      const isRequired = branch.required.has(name);
      const value = given === undefined && isRequired ? field.switchValues?.[0] : given;
      if (value === undefined) {
        if (isRequired && !field.types.has('null') && !field.types.has('array')) faults++;
      } else if (field.types.size === 0 || field.suits(value)) {
        // A form sends these for the fields of every branch.
        if (value !== '' && value !== null && value !== field.switchValues?.[0]) taken++;
      } else if (field.values) return [];
      else faults++;
    }
    return [{ branch, taken, faults }];
  });
  const [best] = candidates.toSorted((a, b) => b.taken - a.taken || a.faults - b.faults);
  return { branch: best?.branch ?? union, isTagged: candidates.length === 1 };
}
