import { runApp } from '@maxiter/core';
import app from './app.ts';

await runApp(app, { beforeServing: ['migrate'], program: 'maxiter' });
