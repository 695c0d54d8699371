import { controller, del, get, type InputOf, NotFoundError, post, route } from '@maxiter/core';
import { {%= many.pascal %} } from '../models/{%= many.kebab %}.{%= ext %}';
import { Changes, Draft, Id, Listing, Stored, StoredPage } from '../schemas/{%= one.kebab %}.{%= ext %}';

@controller('/api/{%= many.kebab %}', { errorFormat: 'json' })
export class {%= one.pascal %}ApiController {
  constructor(private readonly {%= many.camel %}: {%= many.pascal %}) {}

  @get('/', { input: Listing, output: StoredPage })
  index({ page }: InputOf<typeof Listing>) {
    return this.{%= many.camel %}.paginate({ page, orderBy: { id: 'desc' } });
  }

  @post('/', { input: Draft, output: Stored, status: 201 })
  create(draft: InputOf<typeof Draft>) {
    return this.{%= many.camel %}.create(draft);
  }

  @get('/:id(\\d+)', { input: Id, output: Stored })
  show({ id }: InputOf<typeof Id>) {
    return this.{%= many.camel %}.findOrFail(id);
  }

  @route(['PATCH', 'PUT'], '/:id(\\d+)', { input: Changes, output: Stored })
  update({ id, ...changes }: InputOf<typeof Changes>) {
    return this.{%= many.camel %}.update(id, changes);
  }

  @del('/:id(\\d+)', { input: Id, status: 204 })
  async destroy({ id }: InputOf<typeof Id>) {
    if (!(await this.{%= many.camel %}.delete(id))) throw new NotFoundError();
  }
}
