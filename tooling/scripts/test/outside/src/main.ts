import { createApp } from '@maxiter/core';
import definition from './app.js';

const app = await createApp(definition);
await app.run(['migrate']);
console.log(await app.listen({ port: 0, host: '127.0.0.1' }));
