import { testApp } from '@maxiter/testing';
import { expect, it } from 'vitest';
{%= subject.import %}

it('shows its page', async () => {
  const t = await testApp({%= subject.name %});
  expect((await t.visit('/')).text).toContain('<h1>{%= name.title %}</h1>');
});
