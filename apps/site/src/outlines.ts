import {
  action,
  type Context,
  controller,
  Environment,
  type Hooks,
  type Html,
  html,
  type InputOf,
  localUrl,
  NotFoundError,
  post,
  redirect,
  view,
} from '@maxiter/core';
import { z } from 'zod';

const Switch = z.object({ on: z.boolean(), back: z.string().optional() });

/** Outside production, a switch that outlines each fragment with the action that made it. */
@controller()
export class Outlines implements Hooks {
  constructor(private readonly environment: Environment) {}

  @action()
  show(_: unknown, ctx: Context) {
    if (this.environment.production) return '';
    return view('outlines', { on: this.#isOn(ctx), back: ctx.url(localUrl(ctx.request.url)) });
  }

  @post('/outlines', { input: Switch, openapi: false })
  set({ on, back }: InputOf<typeof Switch>, ctx: Context) {
    if (this.environment.production) throw new NotFoundError();
    ctx.setCookie('outlines', on ? 'on' : null);
    return redirect(localUrl(back));
  }

  wrapEmbed(markup: Html, ctx: Context): Html {
    if (!this.#isOn(ctx) || String(markup).trim() === '') return markup;
    return html`<div class="outlined" data-action="${ctx.action}">${markup}</div>`;
  }

  #isOn(ctx: Context): boolean {
    return !this.environment.production && ctx.cookie('outlines') === 'on';
  }
}
