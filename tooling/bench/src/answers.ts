import { BenchError } from './bench-error.ts';

/** A GET request, and the media type that it accepts and must be given. */
export interface Question {
  path: string;
  type: string;
}

export interface Answer {
  from: string;
  body: string;
}

export async function ask(
  { name, origin }: { name: string; origin: string },
  { path, type }: Question,
): Promise<Answer> {
  const response = await fetch(origin + path, {
    headers: { accept: type },
    redirect: 'manual',
    signal: AbortSignal.timeout(10_000),
  });
  const body = await response.text();
  const given = response.headers.get('content-type');
  if (response.status !== 200 || !given?.startsWith(type)) {
    throw new BenchError(
      `${name} answered ${path} with ${response.status} ${given}, not 200 ${type}.\n${body}`,
    );
  }
  return { from: name, body };
}

export function requireSameBody(expected: Answer, actual: Answer): void {
  if (actual.body === expected.body) return;
  let at = 0;
  while (actual.body[at] === expected.body[at]) at++;
  const excerpt = ({ from, body }: Answer) =>
    `\n  ${from}: ${JSON.stringify(body.slice(Math.max(0, at - 30), at + 30))}`;
  throw new BenchError(
    `The bodies differ at character ${at}:${excerpt(expected)}${excerpt(actual)}`,
  );
}
