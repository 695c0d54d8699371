import type { FastifyReply } from 'fastify';

/** One value of Vary that names all that these do, each once. */
export function joinVary(...values: unknown[]): string {
  const names = values.flat().flatMap((value) => (value ? String(value).split(',') : []));
  const byKey = Map.groupBy(names, (name) => name.trim().toLowerCase());
  return byKey.has('*') ? '*' : [...byKey.values()].map(([name]) => name!.trim()).join(', ');
}

export function addVary(reply: FastifyReply, names: string | string[]): void {
  const present = reply.getHeader('vary');
  reply.header('vary', present ? joinVary(present, names) : names);
}
