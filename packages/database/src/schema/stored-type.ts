import { type Type, isNumeric, isTemporal, typeNamed } from '../portable/values/types.ts';

const isUuidMark = (clause: string) => /^comment 'uuid'$/i.test(clause);

export function storedType(column: { type: string; rest?: string[] }): Type {
  return typeNamed(column.rest?.some(isUuidMark) ? 'uuid' : column.type);
}

/** Types of one sort compare with the same literals, and the databases convert among them alike. */
export function sortOf(type: Type): string {
  return isNumeric(type) ? 'number' : isTemporal(type) ? 'time' : type.kind;
}
