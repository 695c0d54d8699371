import { describe, expect, it } from 'vitest';
import { ask, requireSameBody } from '../src/answers.ts';
import { startServer } from '../src/server.ts';
import { workloadNamed } from '../src/workloads.ts';

const json = (path: string) => ({ path, type: 'application/json' });
const page = (path: string) => ({ path, type: 'text/html' });
const maxiterFor = (name: string) => startServer(workloadNamed(name).contenders[0]!);

describe('the Maxiter servers', () => {
  it('greets, with a new request-scoped service each time', async () => {
    await using server = await maxiterFor('json');
    const read = async (path: string) => JSON.parse((await ask(server, json(path))).body);
    const greeting = { message: 'Hello, ada', language: 'en' };
    expect(await read('/greetings/ada')).toEqual(greeting);
    expect(await read('/visits/ada')).toEqual({ greeting, calls: 1 });
    expect(await read('/visits/ada')).toEqual({ greeting, calls: 1 });
  });

  it('lists the newest 20 rows, escaped, in the layout', async () => {
    await using server = await maxiterFor('page');
    const { body } = await ask(server, page('/posts'));
    expect(body).toMatch(/^<!doctype html>.*<title>Posts<\/title>.*post-1000.*post-981/s);
    expect(body.match(/<article /g)).toHaveLength(20);
    expect(body).toContain('Salt &amp; pepper');
  });

  it('embeds ten sections of five headlines', async () => {
    await using server = await maxiterFor('embeds');
    const { body } = await ask(server, page('/'));
    expect(new Set(body.match(/<h2>\w+/g)).size).toBe(10);
    expect(body.match(/<li>/g)).toHaveLength(50);
  });

  it('boots 100 modules and reports the cost', async () => {
    await using server = await maxiterFor('boot');
    const { body } = await ask(server, json('/feature100/7/history'));
    expect(JSON.parse(body)).toEqual({ module: 'feature100', action: 'history', id: '7' });
    expect(server.bootMs).toBeGreaterThan(0);
    expect(server.residentBytes).toBeGreaterThan(server.heapBytes);
  });

  it('sends no more headers than a peer, unless it runs with its defaults', async () => {
    await using bare = await maxiterFor('embeds');
    await using usual = await startServer(workloadNamed('embeds').contenders.at(-1)!);
    const namesOf = async (origin: string) => [...(await fetch(origin)).headers.keys()];
    expect(await namesOf(bare.origin)).toEqual([
      'connection',
      'content-length',
      'content-type',
      'date',
      'keep-alive',
    ]);
    expect(await namesOf(usual.origin)).toEqual(
      expect.arrayContaining(['content-security-policy', 'etag']),
    );
  });
});

describe('the checks before a measurement', () => {
  it('refuses an answer that is not 200', async () => {
    await using server = await maxiterFor('json');
    await expect(ask(server, json('/missing'))).rejects.toThrow(
      'Maxiter answered /missing with 404',
    );
  });

  it('shows where two bodies part', () => {
    expect(() =>
      requireSameBody({ from: 'A', body: '<p>1' }, { from: 'B', body: '<p>1\n' }),
    ).toThrow(/character 4.*A: "<p>1".*B: "<p>1\\n"/s);
  });

  it('passes on what a server said as it failed to start', async () => {
    await expect(startServer({ name: 'Absent', command: ['dist/absent.js'] })).rejects.toThrow(
      /Absent ended before it was ready.*Cannot find module/s,
    );
  });
});
