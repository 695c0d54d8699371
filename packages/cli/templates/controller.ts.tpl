import { controller, get, view } from '@maxiter/core';

@controller({%= prefix && `'${prefix}'` %})
export class {%= name.pascal %}Controller {
  @get('/')
  index() {
    return view('{%= view %}');
  }
}
