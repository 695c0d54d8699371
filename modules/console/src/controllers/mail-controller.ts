import { type Context, controller, get, type InputOf, view } from '@maxiter/core';
import { MailReader } from '../services/mail-reader.ts';
import { Id, unlisted } from './options.ts';

/** No scripts, no forms, no origin, and nothing fetched from anywhere; also outside the frame. */
const SANDBOX =
  "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'none'; frame-ancestors 'self'";

@controller('/mail')
export class MailController {
  constructor(private readonly reader: MailReader) {}

  @get('/', unlisted)
  index() {
    return view('mail/index', { messages: this.reader.list() });
  }

  @get('/:id', { ...unlisted, input: Id })
  show({ id }: InputOf<typeof Id>) {
    return view('mail/show', { message: this.reader.read(id) });
  }

  @get('/:id/html', { ...unlisted, input: Id })
  html({ id }: InputOf<typeof Id>, ctx: Context) {
    const markup = this.reader.html(id);
    ctx.header('content-type', 'text/html; charset=utf-8');
    ctx.header('content-security-policy', SANDBOX);
    ctx.header('x-frame-options', 'SAMEORIGIN');
    return markup;
  }
}
