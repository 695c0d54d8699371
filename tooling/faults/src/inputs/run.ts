import sharp from 'sharp';
import { type Check, count, note } from '../check.ts';
import type { Sandbox } from '../sandbox.ts';
import { Member } from './member.ts';
import { type Answer, type Call, HEAP_MB, MeteredSite } from './metered-site.ts';
import { MARKDOWN, worstInputs } from './worst.ts';

const CPU_MS = 250;

interface Result extends Pick<Answer, 'status' | 'cpuMs'> {
  group: string;
  action: string;
  what: string;
}

/** Sends the worst inputs within the limits to every route of the site, one at a time. */
export async function checkInputs(sandbox: Sandbox): Promise<Check[]> {
  const site = new MeteredSite(sandbox);
  const member = new Member(site);
  note('filling the site');
  await site.start();
  await member.settle();

  const results: Result[] = [];
  function record(group: string, action: string, what: string, { status, cpuMs }: Answer) {
    const result = { group, action, what, status, cpuMs };
    if (misses(result)) note(`missed: ${describe(result)}`);
    results.push(result);
  }
  /** The first try may pay for compiling, or for the garbage of those before it. */
  async function measure(call: Call, sender: Member | MeteredSite = member): Promise<Answer> {
    const first = await sender.send(call);
    if (first.cpuMs <= CPU_MS) return first;
    await site.collectGarbage();
    const second = await sender.send(call);
    return second.status === first.status ? second : first;
  }

  note('showing posts that were stored unchecked');
  for (const [what, body] of Object.entries(MARKDOWN)) {
    site.store("update blog_posts set body = ? where slug = 'full'", body);
    const answer = await measure({
      method: 'GET',
      path: '/blog/full',
      headers: { accept: 'text/html' },
    });
    if (answer.status === 404) throw new Error('The stored post is not shown.');
    record('stored posts', 'blog:posts.show', `Markdown of ${what}`, answer);
  }

  const scaling = await checkCover(member);

  note(`sending to ${site.routes.length} routes`);
  for (const route of site.routes) {
    for (const { what, ...input } of worstInputs(
      route,
      member.pathOf(route),
      member.validFor(route),
    )) {
      const answer = await measure(
        { ...input, method: route.method },
        route.forGuests ? site : member,
      );
      record(route.module, route.action, what, answer);
    }
  }
  const groups = [...Map.groupBy(results, ({ group }) => group)];
  return [...groups.map(([group, own]) => verdict(group, own)), scaling];
}

/** Decoding a photo takes longer than the limit, in sharp's threads. A view must not repeat it. */
async function checkCover(member: Member): Promise<Check> {
  note('uploading the largest cover');
  const read = (path: string) =>
    member.send({ method: 'GET', path, headers: { accept: 'application/json' } });
  const upload = await member.send({ method: 'POST', path: '/blog', body: await postWithCover() });
  const { post } = JSON.parse((await read('/blog/covered')).text);
  const [first, next] = [await read(post.cover_url), await read(post.cover_url)];
  const [uploadMs, firstMs, nextMs] = [upload, first, next].map(({ cpuMs }) =>
    count(Math.round(cpuMs)),
  );
  return {
    claim: 'a cover of 49 million pixels is scaled once',
    found: `${uploadMs} ms for the upload, ${firstMs} ms for the first view, ${nextMs} ms for the next`,
    holds: first.status === 200 && next.status === 200 && next.cpuMs <= CPU_MS,
  };
}

async function postWithCover(): Promise<FormData> {
  const image = sharp({ create: { width: 7000, height: 7000, channels: 3, background: 'teal' } });
  const form = new FormData();
  form.set('title', 'Covered');
  form.set('body', 'a');
  form.set(
    'cover',
    new File([new Uint8Array(await image.png({ progressive: true }).toBuffer())], 'a.png'),
  );
  return form;
}

/** A 403 or 429 comes before the input is looked at, except where a file's URL is not signed. */
const misses = ({ group, status, cpuMs }: Result) =>
  cpuMs > CPU_MS ||
  status === 0 ||
  status === 429 ||
  status >= 500 ||
  (status === 403 && group !== 'storage');

const describe = ({ action, what, status, cpuMs }: Result) =>
  `${status ? `${Math.round(cpuMs)} ms and ${status}` : 'no answer'} for ${what} at \`${action}\``;

function verdict(group: string, results: Result[]): Check {
  const missed = results.filter(misses);
  const [worst] = (missed.length > 0 ? missed : results).toSorted((a, b) => b.cpuMs - a.cpuMs);
  const routes = new Set(results.map(({ action }) => action)).size;
  const deaths = results.filter(({ status }) => status === 0).length;
  return {
    claim: `${group}: ${CPU_MS} ms of CPU and ${HEAP_MB} MB suffice`,
    found: `${count(results.length)} requests to ${routes} ${routes === 1 ? 'route' : 'routes'}: ${missed.length} missed, ${deaths} unanswered. The worst: ${describe(worst!)}`,
    holds: missed.length === 0,
  };
}
