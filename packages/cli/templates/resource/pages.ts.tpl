import {
  type Context,
  controller,
  del,
  get,
  type InputOf,
  post,
  put,
  redirect,
  view,
} from '@maxiter/core';
import { {%= many.pascal %} } from '../models/{%= many.kebab %}.{%= ext %}';
import { Draft, Id, Listing, Replacement } from '../schemas/{%= one.kebab %}.{%= ext %}';

@controller('/{%= many.kebab %}')
export class {%= one.pascal %}Controller {
  constructor(private readonly {%= many.camel %}: {%= many.pascal %}) {}

  @get('/', { input: Listing })
  async index({ page }: InputOf<typeof Listing>) {
    return view('{%= many.kebab %}/index', {
      {%= many.camel %}: await this.{%= many.camel %}.paginate({ page, orderBy: { id: 'desc' } }),
    });
  }

  @get('/new')
  new() {
    return view('{%= many.kebab %}/new');
  }

  @post('/', { input: Draft })
  async create(draft: InputOf<typeof Draft>, ctx: Context) {
    const { id } = await this.{%= many.camel %}.create(draft);
    return redirect(ctx.url('{%= many.camel %}.show', { id }));
  }

  @get('/:id(\\d+)', { input: Id })
  async show({ id }: InputOf<typeof Id>) {
    return view('{%= many.kebab %}/show', { {%= one.camel %}: await this.{%= many.camel %}.findOrFail(id) });
  }

  @get('/:id(\\d+)/edit', { input: Id })
  async edit({ id }: InputOf<typeof Id>) {
    return view('{%= many.kebab %}/edit', { {%= one.camel %}: await this.{%= many.camel %}.findOrFail(id) });
  }

  @put('/:id(\\d+)', { input: Replacement })
  async update({ id, ...draft }: InputOf<typeof Replacement>, ctx: Context) {
    await this.{%= many.camel %}.update(id, draft);
    return redirect(ctx.url('{%= many.camel %}.show', { id }));
  }

  @del('/:id(\\d+)', { input: Id })
  async destroy({ id }: InputOf<typeof Id>, ctx: Context) {
    await this.{%= many.camel %}.delete(id);
    return redirect(ctx.url('{%= many.camel %}.index'));
  }
}
