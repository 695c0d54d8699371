import { defineModule } from '@maxiter/core';

export const {%= name.camel %} = defineModule({
  name: '{%= name.kebab %}',
  root: new URL('..', import.meta.url),
});
