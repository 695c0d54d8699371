import { action, controller, view } from '@maxiter/core';
import { Session } from './session.ts';

@controller()
export class FlashController {
  constructor(private readonly session: Session) {}

  @action()
  async show() {
    return view('flash', { messages: await this.session.takeFlashes() });
  }
}
