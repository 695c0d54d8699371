import { createApp } from '@maxiter/core';
import { HOST } from '../sandbox.ts';

const SITE = new URL('../../../../apps/site/dist/app.js', import.meta.url);

const app = await createApp((await import(SITE.href)).default);
await app.run(['migrate']);

process.on('message', (wish) => {
  if (wish === 'collect') gc!();
  const { user, system } = process.cpuUsage();
  process.send!((user + system) / 1000);
});
process.on('disconnect', () => process.exit());
const origin = await app.listen({ host: HOST, port: 0 });
process.send!({ origin, tree: app.describe(), document: await app.openapi() });
