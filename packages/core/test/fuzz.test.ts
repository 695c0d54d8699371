import { fuzz, fuzzLength, textOf } from '@maxiter/presets/fuzz';
import * as fc from 'fast-check';
import { describe, expect } from 'vitest';
import { hideSecrets } from '../src/config/hide-secrets.ts';

describe('hideSecrets', () => {
  const pieces = [':', '/', '//', '://', '@', '?', '#', '%', '\\', ' ', '1', 'a', '[', ']'];
  const around = textOf(pieces, 3);

  fuzz(
    "hides a URL's password, whatever it holds",
    fc.tuple(fc.constantFrom('postgres', 'https', 'redis', 'file'), around, around),
    ([scheme, before, after]) =>
      expect(hideSecrets(`${scheme}://me:${before}hunter2${after}@host/db`)).not.toContain(
        'hunter2',
      ),
  );

  fuzz(
    'hides all that lies under a secret name',
    fc.anything({ withMap: true, withNullPrototype: true }),
    (other) => {
      const shown = hideSecrets({ other, apiKey: { other, list: [other, 'hunter2'] } });
      expect(JSON.stringify(shown)).not.toContain('hunter2');
    },
  );

  fuzzLength('never hangs', pieces, (text) => hideSecrets({ [text]: `a://${text}` }));
});
