import { type Context, controller, del, get, post } from '@maxiter/core';
import { socialises } from '../guards.ts';
import { Profiles } from '../profiles.ts';
import { Follows } from '../social/index.ts';

type Named = { username: string };

@controller('/api/profiles/:username')
export class ProfileController {
  constructor(
    private readonly profiles: Profiles,
    private readonly follows: Follows,
  ) {}

  @get('/')
  async show({ username }: Named) {
    const { id } = await this.profiles.accountOf(username);
    return { profile: (await this.profiles.load([id]))(id) };
  }

  @post('/follow', { middleware: [socialises] })
  follow(named: Named, ctx: Context) {
    return this.#set(named, ctx, true);
  }

  @del('/follow', { middleware: [socialises] })
  unfollow(named: Named, ctx: Context) {
    return this.#set(named, ctx, false);
  }

  async #set({ username }: Named, ctx: Context, follows: boolean) {
    await this.follows.set(ctx.user!.id, (await this.profiles.accountOf(username)).id, follows);
    return this.show({ username });
  }
}
