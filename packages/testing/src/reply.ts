import type { FormFields } from './forms.ts';

/** A response that has been read. */
export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  /** Its path and query, which after a redirect are not those asked for. */
  readonly path: string;
  readonly text: string;
  readonly bytes: Uint8Array;
  /** The body, parsed. */
  json<Body = unknown>(): Body;
  /** Sends the form of the button with this text as a browser would, and follows the redirects. */
  submit(button: string, fields?: FormFields): Promise<Reply>;
}
