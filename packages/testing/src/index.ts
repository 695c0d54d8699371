export type { Client, RequestOptions } from './client.ts';
export { fake, fakeModule } from './fakes.ts';
export type { Reply } from './reply.ts';
export { type TestApp, testApp, type TestOptions } from './test-app.ts';
