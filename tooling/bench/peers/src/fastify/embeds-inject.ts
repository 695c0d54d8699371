import Fastify from 'fastify';
import { announce, LOOPBACK } from '../../../dist/servers/announce.js';
import { FRONT_PAGE, latestHeadlines } from '../../../dist/servers/content.js';
import { LatestQuery } from '../latest-input.ts';
import { HTML, renderHeadlines, renderPage } from '../views.ts';

const { title, sections, limit } = FRONT_PAGE;
const app = Fastify();

for (const section of sections) {
  app.get(`/${section}/latest`, async (request, reply) => {
    const input = LatestQuery.parse(request.query);
    reply.type(HTML);
    return renderHeadlines(await latestHeadlines(section, input.limit));
  });
}

app.get('/', async (_request, reply) => {
  const fragments = await Promise.all(
    sections.map(async (section) => {
      const response = await app.inject(`/${section}/latest?limit=${limit}`);
      if (response.statusCode !== 200) throw new Error(`The section ${section} failed.`);
      return response.body;
    }),
  );
  reply.type(HTML);
  return renderPage('peers/views/front-of-fragments', { title, fragments });
});

announce(await app.listen(LOOPBACK));
