import { type ErrorHandler, HttpError, ValidationError } from '@maxiter/core';

/** What the API calls the modules' fields. */
const NAMES = new Map([
  ['summary', 'description'],
  ['tags', 'tagList'],
  ['name', 'username'],
]);

/** `{ errors: { body: [message] } }`, and the messages of each field under its name too. */
export const inRealWorldFormat: ErrorHandler = (error, ctx) => {
  if (!(error instanceof ValidationError)) {
    const isPublic = error instanceof HttpError && error.status !== 500;
    return { errors: { body: [isPublic ? error.message : `Request ${ctx.requestId} failed.`] } };
  }
  const fields = Object.entries(error.errors).map(([path, messages]) => {
    const name = path.split('.').findLast((part) => !/^\d+$/.test(part)) ?? '';
    return [NAMES.get(name) ?? name, messages] as const;
  });
  const body = fields.flatMap(([name, messages]) =>
    messages.map((text) => (name ? `${name}: ${text}` : text)),
  );
  return { errors: { ...Object.fromEntries(fields.filter(([name]) => name)), body } };
};
