import { readdir, readFile } from 'node:fs/promises';
import { from, inject, injectable } from '@maxiter/core';
import type { Seeder } from '@maxiter/database';
import { Posts, Publisher } from '@maxiter/module-blog';

const CONTENT = new URL('../../content/', import.meta.url);

/** Fills each empty mount from content/<instance>/: a title, a summary, then the body. */
@injectable()
export class SamplePosts implements Seeder {
  constructor(
    @inject(from('blog', Posts)) private readonly blogPosts: Posts,
    @inject(from('blog', Publisher)) private readonly blog: Publisher,
    @inject(from('news', Posts)) private readonly newsPosts: Posts,
    @inject(from('news', Publisher)) private readonly news: Publisher,
  ) {}

  async run() {
    if ((await this.blogPosts.count()) === 0) await fill(this.blog, new URL('blog/', CONTENT));
    if ((await this.newsPosts.count()) === 0) await fill(this.news, new URL('news/', CONTENT));
  }
}

async function fill(publisher: Publisher, folder: URL): Promise<void> {
  for (const name of (await readdir(folder)).filter((each) => each.endsWith('.md')).sort()) {
    const text = await readFile(new URL(name, folder), 'utf8');
    const [title = '', summary = '', ...body] = text.trim().split(/\r?\n\r?\n/);
    await publisher.publish({ title: title.replace(/^# /, ''), summary, body: body.join('\n\n') });
  }
}
