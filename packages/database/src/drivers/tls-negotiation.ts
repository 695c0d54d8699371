import { codeOf, messageOf } from '../errors.ts';
import type { Tls } from './tls-options.ts';

const HANDSHAKE = /^(?:HANDSHAKE_SSL_ERROR$|ERR_(?:TLS|SSL)_|UNABLE_TO_)|(?:^|_)CERT(?:_|$)/;

/** Says whether connecting failed because the server has no TLS, or over its certificate. */
export function tlsFailure(error: unknown): 'absent' | 'handshake' | undefined {
  const code = codeOf(error);
  if (code === 'HANDSHAKE_NO_SSL_SUPPORT') return 'absent';
  if (messageOf(error) === 'The server does not support SSL connections') return 'absent';
  return HANDSHAKE.test(code) ? 'handshake' : undefined;
}

/**
 * Where TLS is optional, opens with the most that the server can do. That then holds for every
 * later connection, so that nobody can talk a running app down.
 */
export async function negotiate<Pool>(
  tls: Tls | false | undefined,
  open: (tls: Tls | false | undefined) => Promise<Pool>,
): Promise<Pool> {
  try {
    return await open(tls);
  } catch (error) {
    const failure = tlsFailure(error);
    if (!tls || !tls.optional || !failure) throw error;
    if (failure === 'absent') return open(false);
    if (tls.context.ca || tls.check === 'none') throw error;
    return open({ ...tls, check: 'none' });
  }
}
