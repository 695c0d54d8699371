import {
  controller,
  defineApp,
  defineModule,
  del,
  get,
  injectable,
  patch,
  post,
  put,
} from '@maxiter/core';
import { flag } from './announce.ts';
import { MODULE_COUNT } from './content.ts';
import { serve } from './serve.ts';

// Each call makes new classes, so these are distinct modules rather than mounts of one.
function feature(name: string) {
  @injectable()
  class Items {
    answer(action: string, id?: string) {
      return { module: name, action, id };
    }
  }

  @controller()
  class ItemController {
    constructor(private readonly items: Items) {}

    @get('/')
    index() {
      return this.items.answer('index');
    }

    @get('/new')
    create() {
      return this.items.answer('create');
    }

    @get('/search')
    search() {
      return this.items.answer('search');
    }

    @post('/')
    store() {
      return this.items.answer('store');
    }

    @get('/:id')
    show({ id }: { id: string }) {
      return this.items.answer('show', id);
    }

    @get('/:id/edit')
    edit({ id }: { id: string }) {
      return this.items.answer('edit', id);
    }

    @get('/:id/history')
    history({ id }: { id: string }) {
      return this.items.answer('history', id);
    }

    @put('/:id')
    replace({ id }: { id: string }) {
      return this.items.answer('replace', id);
    }

    @patch('/:id')
    update({ id }: { id: string }) {
      return this.items.answer('update', id);
    }

    @del('/:id')
    destroy({ id }: { id: string }) {
      return this.items.answer('destroy', id);
    }
  }

  return defineModule({ name, controllers: { items: ItemController }, providers: [Items] });
}

const names = Array.from(
  { length: MODULE_COUNT * flag('--scale', 1) },
  (_, index) => `feature${index + 1}`,
);

await serve(defineApp({ modules: names.map((name) => feature(name)({ at: `/${name}` })) }));
