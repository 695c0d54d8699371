import Sqlite from 'better-sqlite3';
import Fastify from 'fastify';
import { Kysely, SqliteDialect } from 'kysely';
import { announce, LOOPBACK } from '../../../dist/servers/announce.js';
import { makePosts, type Post, POSTS_PER_PAGE } from '../../../dist/servers/content.js';
import { HTML, renderPage } from '../views.ts';

const file = new Sqlite('fastify.sqlite');
file.pragma('journal_mode = wal');
const db = new Kysely<{ posts: Post }>({ dialect: new SqliteDialect({ database: file }) });

await db.schema
  .createTable('posts')
  .addColumn('id', 'integer', (column) => column.primaryKey().autoIncrement())
  .addColumn('slug', 'text')
  .addColumn('title', 'text')
  .addColumn('summary', 'text')
  .addColumn('author', 'text')
  .addColumn('comments', 'integer')
  .execute();
await db.insertInto('posts').values(makePosts(1000)).execute();

const app = Fastify();

app.get('/posts', async (_request, reply) => {
  const posts = await db
    .selectFrom('posts')
    .selectAll()
    .orderBy('id', 'desc')
    .limit(POSTS_PER_PAGE)
    .execute();
  reply.type(HTML);
  return renderPage('views/posts', { title: 'Posts', posts });
});

announce(await app.listen(LOOPBACK));
