import Fastify from 'fastify';
import { announce, LOOPBACK } from '../../../dist/servers/announce.js';
import { FRONT_PAGE, latestHeadlines } from '../../../dist/servers/content.js';
import { Latest } from '../latest-input.ts';
import { HTML, renderPage } from '../views.ts';

const { title, limit } = FRONT_PAGE;
const app = Fastify();

app.get('/', async (_request, reply) => {
  const sections = await Promise.all(
    FRONT_PAGE.sections.map((section) => latestHeadlines(section, Latest.parse({ limit }).limit)),
  );
  reply.type(HTML);
  return renderPage('peers/views/front-inline', { title, sections });
});

announce(await app.listen(LOOPBACK));
