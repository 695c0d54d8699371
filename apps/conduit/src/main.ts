import { runApp } from '@maxiter/core';
import conduit from './app.ts';

await runApp(conduit, { beforeServing: ['migrate'] });
