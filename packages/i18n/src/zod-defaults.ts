import { z } from 'zod';

type ErrorMap = z.core.$ZodErrorMap;

/** A Standard Schema's issue. */
export interface Issue {
  message: string;
  path?: readonly (PropertyKey | { key: PropertyKey })[];
}

const ZOD_NAMES: Record<string, string> = { zh: 'zhCN', zhHant: 'zhTW', nb: 'no' };

// A finished issue has lost its input, of which a default message tells only the type.
const INPUTS = [undefined, null, '', 0, Number.NaN, Infinity, true, [], {}, new Date(0), 0n];

/** zod's wording in the first locale that it has, unless the schema gave a text of its own. */
export function zodDefault(issue: Issue, locales: readonly string[]): string | undefined {
  const translate = locales.map(errorMapOf).find(Boolean);
  if (!translate || !('code' in issue)) return undefined;
  const english = errorMapOf('en')!;
  try {
    const raw = INPUTS.map((input) => ({ ...issue, input }) as Parameters<ErrorMap>[0]).find(
      (each) => english(each) === issue.message,
    );
    const text = raw && translate(raw);
    return typeof text === 'string' ? text : undefined;
  } catch {
    // Another library's issue, with one of zod's codes but not its fields.
    return undefined;
  }
}

function errorMapOf(locale: string): ErrorMap | undefined {
  const name = locale.replaceAll('-', '');
  const all: Record<string, (() => { localeError: ErrorMap }) | undefined> = z.locales;
  return all[ZOD_NAMES[name] ?? name]?.().localeError;
}
