import type { Client } from 'openapi-fetch';
import type { paths } from 'generated-site-api';

type Api = Client<paths, 'application/json'>;
interface Visit {
  api: Api;
  editor: { email: string; password: string };
  signInWith(token: string): void;
  tokenMailedTo(address: string): Promise<string>;
}

const multipart = (body: object | undefined) => {
  const data = new FormData();
  for (const [name, value] of Object.entries(body ?? {}))
    for (const each of [value].flat()) data.append(name, each);
  return data;
};

/** Calls every operation of the site, as a program that has only its document. */
export async function tour(visit: Visit) {
  const { api, editor, signInWith } = visit;
  signInWith((await api.POST('/account/jwt', { body: editor })).data!.accessToken);
  const titles = [await publish(api, 'blog'), await publish(api, 'news')];
  return { titles, due: await plan(api), name: await manageAccount(visit) };
}

async function publish(api: Api, at: 'blog' | 'news') {
  const body = { title: 'Tea', body: 'Hot.', tags: ['a', 'b'] };
  const made = await api.POST(`/${at}`, { body, bodySerializer: multipart });
  const params = { path: { slug: made.data!.slug } };
  await api.PUT(`/${at}/{slug}`, { params, body: { title: 'Coffee' }, bodySerializer: multipart });
  await api.GET(`/${at}`, { params: { query: { page: 1 } } });
  const { post } = (await api.GET(`/${at}/{slug}`, { params })).data!;
  await api.POST(`/${at}/comments/{subject}`, {
    params: { path: { subject: String(post.id) } },
    body: { author: 'Ada', body: 'Good.' },
  });
  await api.DELETE(`/${at}/{slug}`, { params });
  return post.title;
}

async function plan(api: Api) {
  const list = (await api.POST('/tasks/lists', { body: { name: 'Home' } })).data!;
  const ofList = { path: { id: list.id } };
  const task = (
    await api.POST('/tasks/lists/{list}/tasks', {
      params: { path: { list: list.id } },
      body: { title: 'Sweep' },
    })
  ).data!;
  const params = { path: { id: task.id } };
  await api.GET('/tasks');
  await api.PATCH('/tasks/lists/{id}', { params: ofList, body: { name: 'House' } });
  await api.GET('/tasks/lists/{id}', { params: ofList });
  await api.PATCH('/tasks/{id}', { params, body: { due_on: '2030-03-08' } });
  const { due_on } = (await api.GET('/tasks/{id}', { params })).data!.task;
  await api.DELETE('/tasks/{id}', { params });
  await api.DELETE('/tasks/lists/{id}', { params: ofList });
  return due_on;
}

async function manageAccount({ api, signInWith, tokenMailedTo }: Visit) {
  let email = 'ada@example.com';
  const [first, second, password] = ['one', 'two', 'three'].map((n) => `a long sentence, ${n}`) as [
    string,
    string,
    string,
  ];
  const signIn = async (password: string) => {
    const tokens = (await api.POST('/account/jwt', { body: { email, password } })).data!;
    signInWith(tokens.accessToken);
    return tokens;
  };
  signInWith('');
  await api.POST('/account/register', { body: { name: 'Ada', email, password: first } });
  await signIn(first);
  await api.POST('/account/verify/resend');
  await api.POST('/account/verify', { body: { token: await tokenMailedTo(email) } });
  await api.PUT('/account/password', { body: { currentPassword: first, password: second } });
  signInWith('');
  await api.POST('/account/forgot', { body: { email } });
  await api.POST('/account/reset', { body: { token: await tokenMailedTo(email), password } });
  await api.POST('/account/sign-in', { body: { email, password } });

  const { refreshToken } = await signIn(password);
  const renewed = (await api.POST('/account/jwt/refresh', { body: { refreshToken } })).data!;
  await api.PATCH('/account', { body: { name: 'Ada L.', bio: null } });
  const { user } = (await api.GET('/account')).data!;
  await api.POST('/account/tokens', { body: { name: 'Script', days: 7 } });
  const [token] = (await api.GET('/account/tokens')).data!.tokens;
  await api.DELETE('/account/tokens/{id}', { params: { path: { id: token!.id } } });
  const [session] = (await api.GET('/account/sessions')).data!.sessions;
  await api.DELETE('/account/sessions/{id}', { params: { path: { id: session!.id } } });
  email = 'l@example.com';
  await api.PUT('/account/email', { body: { currentPassword: password, email } });
  await api.POST('/account/jwt/revoke', { body: { refreshToken: renewed.refreshToken } });
  await signIn(password);
  await api.DELETE('/account/sessions');
  await signIn(password);
  await api.POST('/account/sign-out', { body: {} });
  return user.name;
}
