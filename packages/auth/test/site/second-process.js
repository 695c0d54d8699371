// Runs the built package, since Node cannot run source that has decorators.
import { createApp, defineApp } from '@maxiter/core';
import { database } from '@maxiter/database';
import { auth, rateLimit, signedIn } from '../../dist/index.js';

const { url, config } = JSON.parse(process.argv[2]);

class People {
  find(id) {
    return { id };
  }
}

const app = await createApp(
  defineApp({
    modules: [database({ config: { url } }), auth({ config })],
    userSource: People,
    routes(routes) {
      routes.get('/me', { name: 'me', middleware: [signedIn] }, (_, ctx) => ctx.user);
      const middleware = [rateLimit({ limit: 5, windowMs: 3_600_000 })];
      routes.get('/limited', { name: 'limited', middleware }, () => 'ok');
    },
  }),
);
process.on('disconnect', () => process.exit());
process.send(await app.listen({ port: 0, signals: false }));
