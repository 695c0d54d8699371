import type { App } from '@maxiter/core';

// Fastify's own types, without depending on it.
export type Server = App['server'];
export type Reply = Parameters<Server['errorHandler']>[2];
