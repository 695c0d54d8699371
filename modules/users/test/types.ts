import { type Jwts, Policies, signedIn } from '@maxiter/auth';
import { type Context, controller, get, type User } from '@maxiter/core';
import type { Account } from '../src/index.ts';

class PostPolicy {
  edit(user: User, post: { authorId: number }) {
    return user.id === post.authorId || user.roles.includes('editor');
  }

  async slow(user: User) {
    return user.verified;
  }
}

@controller()
export class Typed {
  constructor(private readonly policies: Policies) {}

  @get('/', { middleware: [signedIn] })
  show(_: unknown, ctx: Context): Account | undefined {
    this.policies.authorize(PostPolicy, 'edit', { authorId: 1 });
    // @ts-expect-error There is no such rule.
    this.policies.authorize(PostPolicy, 'delete', { authorId: 1 });
    // @ts-expect-error The rule takes a post.
    this.policies.authorize(PostPolicy, 'edit', 1);
    // @ts-expect-error A rule cannot be async.
    this.policies.authorize(PostPolicy, 'slow');
    // @ts-expect-error A user has no password.
    void ctx.user?.password;
    return ctx.user;
  }
}

export const sign = (jwts: Jwts, user: User) => jwts.sign(user);
