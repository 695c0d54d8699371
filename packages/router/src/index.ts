export type { InputOf, OutputOf } from './call-types.ts';
export type { CallResult, Context, CookieOptions, UrlOptions, User } from './context.ts';
export { createServer, type ServerOptions } from './create-server.ts';
export { currentContext } from './current-context.ts';
export {
  action,
  type ActionOptions,
  controller,
  type ControllerOptions,
  del,
  get,
  patch,
  post,
  put,
  route,
} from './decorators.ts';
export {
  BadRequestError,
  ConflictError,
  ForbiddenError,
  HttpError,
  NotFoundError,
  UnauthorizedError,
  ValidationError,
} from './http-errors.ts';
export type { CorsOptions } from './http/cors.ts';
export { redirectOr } from './http/redirect-or.ts';
export { UploadedFile } from './input/uploaded-file.ts';
export { BootError, type BootProblem, MaxiterError } from './maxiter-error.ts';
export type {
  ErrorHandler,
  GuardDescription,
  Middleware,
  MiddlewareFunction,
  Next,
} from './middleware.ts';
export type { OpenApiDocument } from './openapi/document.ts';
export {
  type EventStream,
  file,
  type FileResult,
  localUrl,
  type Redirect,
  redirect,
  type ServerEvent,
  sse,
  View,
  view,
} from './results.ts';
export type { Routes } from './routes.ts';
export type { HttpOptions, Limits } from './settings.ts';
