import { controller, get, type InputOf } from '@maxiter/core';
import { z } from 'zod';

const Query = z.object({ name: z.string().max(80).default('world') });
const Answer = z.object({ message: z.string() });

@controller('/api/{%= name.kebab %}', { errorFormat: 'json' })
export class {%= name.pascal %}ApiController {
  @get('/', { input: Query, output: Answer })
  index({ name }: InputOf<typeof Query>) {
    return { message: `Hello, ${name}` };
  }
}
