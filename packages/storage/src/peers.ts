import { MaxiterError } from '@maxiter/core';

/** Imports code that needs optional packages, and says how to install them if one is missing. */
export async function withPeers<T>(
  user: string,
  packages: string,
  load: () => Promise<T>,
): Promise<T> {
  try {
    return await load();
  } catch (cause) {
    if (Object(cause).code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    throw new MaxiterError(
      'MX_STORAGE_PACKAGE',
      `${user} needs a package that is not installed. Run: pnpm add ${packages}`,
      { cause },
    );
  }
}
