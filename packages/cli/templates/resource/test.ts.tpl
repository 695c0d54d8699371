{% const values = (at) => fields.map((field) => `${field.name}: ${field.samples[at]}`).join(', ') -%}
{% const [{ name: first }] = fields -%}
import { testApp } from '@maxiter/testing';
import { describe, expect, it } from 'vitest';
{%= subject.import %}

const first = { {%= values(0) %} };
const second = { {%= values(1) %} };

describe('the pages', () => {
  it('create, change and delete', async () => {
    const t = await testApp({%= subject.name %});
    const created = await (await t.visit('/{%= many.kebab %}/new')).submit('Create', first);
    expect(created.path).toBe('/{%= many.kebab %}/1');
    expect((await t.visit('/{%= many.kebab %}')).text).toContain('href="/{%= many.kebab %}/1"');

    const saved = await (await t.visit('/{%= many.kebab %}/1/edit')).submit('Save', second);
    expect((await t.get('/api/{%= many.kebab %}/1')).json()).toMatchObject(second);

    expect((await saved.submit('Delete')).text).toContain('No {%= many.text %} yet');
  });
});

describe('the API', () => {
  it('creates, lists, changes and deletes', async () => {
    const t = await testApp({%= subject.name %});
    const created = await t.post('/api/{%= many.kebab %}', { json: first });
    expect(created.status).toBe(201);
    expect((await t.get('/api/{%= many.kebab %}')).json()).toMatchObject({ total: 1, items: [first] });

    const change = { {%= first %}: second.{%= first %} };
    const changed = await t.patch('/api/{%= many.kebab %}/1', { json: change });
    expect(changed.json()).toMatchObject({ ...first, ...change });

    expect((await t.delete('/api/{%= many.kebab %}/1')).status).toBe(204);
    expect((await t.get('/api/{%= many.kebab %}/1')).status).toBe(404);
  });

  it('names an invalid field', async () => {
    const t = await testApp({%= subject.name %});
    const refused = await t.post('/api/{%= many.kebab %}', { json: { ...first, {%= first %}: {} } });
    expect(refused.status).toBe(422);
    expect(refused.json()).toHaveProperty('errors.{%= first %}');
  });
});
