import { runApp } from '@maxiter/core';
import site from './app.ts';

await runApp(site, { beforeServing: ['migrate', 'seed'] });
