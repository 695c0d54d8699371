export { HttpClient } from './client.ts';
export { HttpClientError } from './error.ts';
export { FakeHttp } from './fake.ts';
export { http } from './module.ts';
export type { RequestOptions } from './request.ts';
export type { PendingResponse } from './response.ts';
