import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { installedWorkspace } from './workspace.ts';

const OVERRIDES = 'apps/web/views/modules';

/** `tickets` and `help` are one module, which has the child `comments`. */
const helpdesk = (files = {}) =>
  installedWorkspace({
    'apps/web/src/app.ts': `
      import { defineApp, defineModule } from '@maxiter/core';
      const folder = (name: string) => new URL(\`../parts/\${name}\`, import.meta.url);
      const comments = defineModule({
        name: 'comments',
        root: folder('comments'),
        routes: (r) => r.post('/add', { name: 'add' }, () => {}),
      });
      const tickets = defineModule({
        name: 'tickets',
        root: folder('tickets'),
        routes: (r) => r.post('/close', { name: 'close' }, () => {}),
        modules: [comments({ at: '/comments' })],
      });
      export default defineApp({
        root: new URL('..', import.meta.url),
        modules: [tickets({ at: '/tickets' }), tickets({ as: 'help', at: '/help' })],
      });`,
    'apps/web/views/pages/index.eta': '',
    'apps/web/parts/comments/views/list.eta': "<%= url('add') %><%~ include('row') %>",
    'apps/web/parts/comments/views/row.eta': 'row',
    'apps/web/parts/tickets/views/index.eta': 'index',
    'apps/web/parts/tickets/views/show.eta': "<%= url('close') %>",
    'apps/web/parts/tickets/views/mail/closed.eta': 'closed',
    ...files,
  });

const findingsOf = async (shop) => JSON.parse((await shop.run('check --json')).out);

describe('views eject', () => {
  it("gives a child an override that is checked as the child's", async () => {
    const shop = helpdesk();
    const { out } = await shop.run('views eject tickets/comments:list');
    expect(out).toContain('It also holds for help/comments.');
    expect(await findingsOf(shop)).toEqual([]);

    shop.edit(`${OVERRIDES}/tickets/comments/list.eta`, "'add'", "'close'");
    expect((await findingsOf(shop)).map(({ message }) => message).sort()).toEqual([
      expect.stringContaining('"help/comments" has no action "close"'),
      expect.stringContaining('"tickets/comments" has no action "close"'),
    ]);
  });

  it("leaves room in a child's folder for new views of the child and of its parent", async () => {
    const shop = helpdesk({
      [`${OVERRIDES}/help/comments/row.eta`]: "<%~ include('reply') %>",
      [`${OVERRIDES}/help/comments/reply.eta`]: "<%= url('add') %>",
      [`${OVERRIDES}/help/show.eta`]: "<%~ include('comments/heading') %>",
      [`${OVERRIDES}/help/comments/heading.eta`]: "<%= url('close') %>",
      [`${OVERRIDES}/help/comments/lsit.eta`]: '',
    });
    expect((await findingsOf(shop)).map(({ message }) => message)).toEqual([
      'It overrides nothing: "help/comments" has no view "lsit".',
    ]);
  });

  it('copies all views of an instance, but for those that have an override', async () => {
    const shop = helpdesk({
      [`${OVERRIDES}/help/show.eta`]: 'mine',
      [`${OVERRIDES}/tickets/index.eta`]: 'ours',
    });
    const { code, out } = await shop.run('views eject help');
    expect([code, ...out.trimEnd().split('\n')]).toEqual([
      0,
      `keep    ${OVERRIDES}/tickets/index.eta`,
      `create  ${OVERRIDES}/help/mail/closed.eta`,
      `keep    ${OVERRIDES}/help/show.eta`,
    ]);
    expect(existsSync(shop.path(`${OVERRIDES}/help/index.eta`))).toBe(false);
    expect(shop.read(`${OVERRIDES}/help/mail/closed.eta`)).toMatch(
      /tickets:mail\/closed.*\nclosed$/,
    );

    const forced = await shop.run('views eject help --force');
    expect([forced.code, shop.read(`${OVERRIDES}/help/show.eta`)]).toEqual([2, 'mine']);
    expect((await shop.run('views eject help:index')).out).toContain(
      `It takes the place of ${OVERRIDES}/tickets/index.eta.`,
    );
    expect(await findingsOf(shop)).toEqual([]);
  });
});
