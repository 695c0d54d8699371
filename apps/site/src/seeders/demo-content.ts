import { randomBytes } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import {
  type Context,
  Environment,
  from,
  inject,
  injectable,
  Instance,
  Output,
} from '@maxiter/core';
import type { Seeder } from '@maxiter/database';
import { Publisher } from '@maxiter/module-blog';
import { tasks } from '@maxiter/module-tasks';
import { Accounts } from '@maxiter/module-users';

const CONTENT = new URL('../../content/', import.meta.url);
const EDITOR = {
  email: 'editor@example.com',
  name: 'Demo editor',
  roles: ['editor', 'admin'],
  verified: true,
};

/** At the first start: an editor with a few tasks, and the posts of content/<instance>/. */
@injectable()
export class DemoContent implements Seeder {
  constructor(
    @inject(from('blog', Publisher)) private readonly blog: Publisher,
    @inject(from('news', Publisher)) private readonly news: Publisher,
    private readonly accounts: Accounts,
    private readonly instance: Instance,
    private readonly environment: Environment,
    private readonly output: Output,
  ) {}

  async run() {
    if ((await this.accounts.find(1)) ?? (await this.accounts.findByEmail(EDITOR.email))) return;
    // In production, standard output is a log that others read.
    const password = this.environment.production
      ? undefined
      : randomBytes(12).toString('base64url');
    const user = await this.accounts.create({ ...EDITOR, password });
    await this.instance.run(suggestTasks, { user });
    await fill(this.blog, new URL('blog/', CONTENT), user.id);
    await fill(this.news, new URL('news/', CONTENT), user.id);
    this.output.line(
      password
        ? `Sign in as ${EDITOR.email} with the password ${password} (shown only now).`
        : `${EDITOR.email} has no password. Set one with the command: users reset-link ${EDITOR.email}`,
    );
  }
}

/** Each file holds a title, a summary, then the body. */
async function fill(publisher: Publisher, folder: URL, authorId: number): Promise<void> {
  for (const name of (await readdir(folder)).filter((each) => each.endsWith('.md')).sort()) {
    const text = await readFile(new URL(name, folder), 'utf8');
    const [title = '', summary = '', ...body] = text.trim().split(/\r?\n\r?\n/);
    await publisher.publish(
      { title: title.replace(/^# /, ''), summary, body: body.join('\n\n') },
      authorId,
    );
  }
}

async function suggestTasks(ctx: Context): Promise<void> {
  const { data: list } = await ctx.call(tasks, 'lists.create', { name: 'Try the site' });
  const due_on = new Date().toISOString().slice(0, 10);
  const drafts = [
    { title: 'Write a post with a cover image', priority: 'high' },
    { title: 'Outline the fragments of the home page' },
    { title: 'Find that request in the console', due_on },
  ] as const;
  for (const draft of drafts) await ctx.call(tasks, 'tasks.create', { list: list!.id, ...draft });
}
