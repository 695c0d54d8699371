import { testApp } from '@maxiter/testing';
import { describe, expect, it } from 'vitest';
{%= subject.import %}

describe('{%= name.text %}', () => {
  it('boots and is ready', async () => {
    const t = await testApp({%= subject.name %});
    expect((await t.get('/readyz')).status).toBe(200);
  });
});
