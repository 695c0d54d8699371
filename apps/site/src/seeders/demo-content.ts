import { randomBytes } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { Environment, from, inject, injectable, Output } from '@maxiter/core';
import type { Seeder } from '@maxiter/database';
import { Publisher } from '@maxiter/module-blog';
import { Accounts } from '@maxiter/module-users';

const CONTENT = new URL('../../content/', import.meta.url);
const EDITOR = {
  email: 'editor@example.com',
  name: 'Demo editor',
  roles: ['editor'],
  verified: true,
};

/** At the first start: an editor, and the posts of content/<instance>/. */
@injectable()
export class DemoContent implements Seeder {
  constructor(
    @inject(from('blog', Publisher)) private readonly blog: Publisher,
    @inject(from('news', Publisher)) private readonly news: Publisher,
    private readonly accounts: Accounts,
    private readonly environment: Environment,
    private readonly output: Output,
  ) {}

  async run() {
    if ((await this.accounts.find(1)) ?? (await this.accounts.findByEmail(EDITOR.email))) return;
    // In production, standard output is a log that others read.
    const password = this.environment.production
      ? undefined
      : randomBytes(12).toString('base64url');
    const { id } = await this.accounts.create({ ...EDITOR, password });
    await fill(this.blog, new URL('blog/', CONTENT), id);
    await fill(this.news, new URL('news/', CONTENT), id);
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
