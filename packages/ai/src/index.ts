export { Ai } from './ai.ts';
export { AiError } from './error.ts';
export { FakeAi } from './fake.ts';
export { ai } from './module.ts';
export { textResponse } from './text-response.ts';
