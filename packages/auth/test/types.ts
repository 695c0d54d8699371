import { defineModule, injectable, type User } from '@maxiter/core';
import { type Auth, auth, role, type UserSource } from '../src/index.ts';

declare module '@maxiter/core' {
  interface User {
    id: string;
    name: string;
  }
}

@injectable()
class People implements UserSource {
  find(id: string) {
    return { id, name: 'Ada' };
  }
}

class Nameless {
  find(id: string) {
    return { id };
  }
}

defineModule({ name: 'a', imports: [auth], userSource: People, middleware: [role('editor')] });
// @ts-expect-error What a source finds has to be a whole User.
defineModule({ name: 'b', imports: [auth], userSource: Nameless });

auth({ config: { session: { idleMs: 60_000 }, jwt: { algorithm: 'EdDSA' } } });
// @ts-expect-error Unsigned tokens are not on offer.
auth({ config: { jwt: { algorithm: 'none' } } });

export const signIn = (service: Auth, user: User) => service.signIn(user);
