import sharp from 'sharp';
import { type Check, count, note } from '../check.ts';
import type { Sandbox } from '../sandbox.ts';
import { Member } from './member.ts';
import { type Answer, type Call, HEAP_MB, MeteredSite } from './metered-site.ts';
import { MARKDOWN, worstInputs } from './worst.ts';

const CPU_MS = 250;
/** No answer, or one that was given before the input was looked at. */
const isNoProof = (status: number) => [0, 403, 429].includes(status) || status >= 500;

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
    const answer = await measure({ method: 'GET', path: '/blog/full', headers: { accept: 'text/html' } });
    if (answer.status === 404) throw new Error('The stored post is not shown.');
    record('stored posts', 'blog:posts.show', `Markdown of ${what}`, answer);
  }

  note('uploading the largest cover');
  const uploaded = await member.send({ method: 'POST', path: '/blog', body: await postWithCover() });
  record('blog', 'blog:authors.create', 'a cover of 49 million pixels', uploaded);
  const { post } = JSON.parse((await member.send({ method: 'GET', path: '/blog/covered', headers: { accept: 'application/json' } })).text);
  const scaled = await member.send({ method: 'GET', path: post.cover_url });
  record('storage', 'storage:files.signed', 'the first view of that cover', scaled);

  note(`sending to ${site.routes.length} routes`);
  for (const route of site.routes) {
    for (const { what, ...input } of worstInputs(route, member.pathOf(route), member.validFor(route))) {
      const answer = await measure({ ...input, method: route.method }, route.forGuests ? site : member);
      record(route.module, route.action, what, answer);
    }
  }
  return [...Map.groupBy(results, ({ group }) => group)].map(([group, own]) => verdict(group, own));
}

async function postWithCover(): Promise<FormData> {
  const image = sharp({ create: { width: 7000, height: 7000, channels: 3, background: 'teal' } });
  const form = new FormData();
  form.set('title', 'Covered');
  form.set('body', 'a');
  form.set('cover', new File([new Uint8Array(await image.png().toBuffer())], 'a.png'));
  return form;
}

const misses = ({ status, cpuMs }: Result) => cpuMs > CPU_MS || isNoProof(status);

const describe = ({ action, what, status, cpuMs }: Result) =>
  `${status ? `${Math.round(cpuMs)} ms and ${status}` : 'no answer'} for ${what} at \`${action}\``;

function verdict(group: string, results: Result[]): Check {
  const missed = results.filter(misses);
  const [worst] = (missed.length > 0 ? missed : results).toSorted((a, b) => b.cpuMs - a.cpuMs);
  const routes = new Set(results.map(({ action }) => action)).size;
  const deaths = results.filter(({ status }) => status === 0).length;
  return {
    claim: `${group}: ${CPU_MS} ms of CPU and a heap of ${HEAP_MB} MB suffice`,
    found: `${count(results.length)} requests to ${routes} actions: ${missed.length} missed, ${deaths} unanswered. The worst: ${describe(worst!)}`,
    holds: missed.length === 0,
  };
}
