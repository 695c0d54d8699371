import { globSync } from 'node:fs';
import { join } from 'node:path';
import type { Wiring } from '@maxiter/core/internal';
import { fingerprintOf, recordedIn } from '../inspect/eject.ts';
import { originalOf, viewsByFile } from '../inspect/wire.ts';
import { readText, shown } from '../text-file.ts';
import { type Finding, findingOf } from './finding.ts';

/** Views that the framework finds by their names alone. */
const CONVENTIONAL = /^(error$|errors\/|pages\/)|\.text$/;

/** `used` holds the files that some view or code names, which need no original. */
export function checkOverrides(wiring: Wiring, used: Set<string>): Finding[] {
  if (!wiring.root.folder) return [];
  const folder = join(wiring.root.folder, 'views/modules');
  const views = viewsByFile(wiring);

  function faultOf(file: string): Finding | undefined {
    const uses = views.get(file) ?? [];
    const originals = uses.flatMap((view) => originalOf(view) ?? []);
    const [original] = originals;
    const recorded = recordedIn(file);
    if (original) {
      const present = originals.map((each) => fingerprintOf(each.file));
      if (!recorded || present.includes(recorded)) return undefined;
      return {
        code: 'MX_OVERRIDE_STALE',
        message: `Its original has changed since it was ejected: ${shown(original.file)}`,
        fix: `Carry over what you need, then replace ${recorded} in its first line with ${present[0]}.`,
      };
    }
    const isAddition = used.has(file) || uses.some(({ name }) => CONVENTIONAL.test(name));
    if ((isAddition && !recorded) || readText(file).includes('maxiter-ignore')) return undefined;
    const [first] = uses;
    return {
      code: 'MX_OVERRIDE_ORPHANED',
      message: first
        ? `It overrides nothing: "${first.owner.node.name}" has no view "${first.name}".`
        : 'It overrides nothing: its folder names no instance or module.',
      fix: 'Rename it or delete it.',
    };
  }

  return globSync('**/*.eta', { cwd: folder })
    .sort()
    .flatMap((path) => {
      const file = join(folder, path);
      try {
        const fault = faultOf(file);
        return fault ? { ...fault, file } : [];
      } catch (error) {
        return findingOf(error);
      }
    });
}
