import { once } from 'node:events';
import { currentContext } from '@maxiter/core';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { Registration } from '../src/index.ts';
import { NEW_PASSWORD, PASSWORD, start } from './harness.ts';

const browsers = [process.env.TEST_BROWSER].filter(Boolean);

it('serves the sign-in page in the app’s layout, and sets no cookie', async () => {
  const site = await start();
  const { text, headers } = await site.client().page('/account/sign-in').finally(site.stop);
  expect(text).toMatch(/<title>Sign in<[^]*users\.[\w.]*css[^]*users-menu[^]*<form/);
  expect(headers.has('set-cookie')).toBe(false);
});

describe.each(browsers)('in %s, without JavaScript', (executablePath) => {
  let site, browser;
  const complaints = [];
  beforeAll(async () => {
    site = await start({ config: { tokenScopes: ['posts:read', 'posts:write'] } });
    browser = await chromium.launch({ executablePath, args: ['--disable-background-networking'] });
  });
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    if (complaints.length > 0) throw new Error(complaints.splice(0).join('\n'));
  });
  afterAll(() => Promise.all([browser?.close(), site.stop()]));

  async function open(path, cookie = '') {
    const page = await browser.newPage({ baseURL: site.origin, javaScriptEnabled: false });
    page.on('console', (message) => {
      if (!/status of (410|422)/.test(message.text())) complaints.push(message.text());
    });
    const [name, value] = cookie.split('=');
    if (value) await page.context().addCookies([{ name, value, url: site.origin }]);
    await page.goto(path);
    return page;
  }
  async function follow(page, locator) {
    await Promise.all([page.waitForEvent('load'), locator.click()]);
  }
  async function submit(page, button, fields = {}) {
    const control = page.getByRole('button', { name: button }).first();
    const form = control.locator('xpath=ancestor::form');
    for (const [label, value] of Object.entries(fields))
      await form.getByLabel(label, { exact: true }).fill(value);
    await follow(page, control);
  }
  const click = (page, name) => follow(page, page.getByRole('main').getByRole('link', { name }));
  const signIn = (page, email, password = PASSWORD) =>
    submit(page, 'Sign in', { 'E-mail address': email, Password: password });
  const signedIn = async (account, path) => open(path, (await site.signIn(account)).cookie);
  const heading = (page) => page.locator('h1').innerText();
  const notice = (page) => page.getByRole('status').innerText();

  it('registers once, and is signed in, after a double click', async () => {
    const page = await open('/account/register');
    await page.getByLabel('Name', { exact: true }).fill('Hasty');
    await page.getByLabel('E-mail address').fill('hasty@example.com');
    await page.getByLabel('Password').fill(PASSWORD);
    const button = page.getByRole('button', { name: 'Create account' });
    await button.scrollIntoViewIfNeeded();
    const { x, y } = await button.boundingBox();
    const registration = site.app.resolve(Registration);
    const register = vi
      .spyOn(registration, 'register')
      .mockImplementationOnce(async (applicant) => {
        const dropped = once(currentContext().request.socket, 'close');
        await Promise.all([page.mouse.click(x + 5, y + 5), dropped]);
        return Registration.prototype.register.call(registration, applicant);
      });
    await page.mouse.click(x + 5, y + 5);
    await vi.waitFor(() => expect(page.url()).toBe(`${site.origin}/account`), { timeout: 20_000 });
    expect(register).toHaveBeenCalledOnce();
  });

  it('registers, returns to the page that was asked for, and verifies', async () => {
    const page = await open('/private?from=mail');
    await click(page, 'Create an account');
    await submit(page, 'Create account', {
      Name: 'Grace',
      'E-mail address': 'Grace@example.com',
      Password: '1qaz2wsx3edc4rfv',
    });
    expect(await page.getByRole('alert').innerText()).toContain('too common');
    expect(await page.getByLabel('Name').inputValue()).toBe('Grace');
    await submit(page, 'Create account', { Password: PASSWORD });
    expect([page.url(), await heading(page)]).toEqual([
      `${site.origin}/private?from=mail`,
      'Hello, Grace',
    ]);

    await page.goto('/account');
    await submit(page, 'Send it again');
    const { link } = await site.mailed('grace@example.com', /Confirm/, 1);
    await page.goto(link);
    await submit(page, 'Confirm');
    expect(await notice(page)).toBe('Your e-mail address is confirmed.');
    expect(await page.getByRole('button', { name: 'Send it again' }).count()).toBe(0);
    await page.goto(link);
    expect(await heading(page)).toBe('This link no longer works');
  });

  it('signs in after a mistake, edits the profile, and signs out', async () => {
    const { email } = await site.account();
    const page = await open('/account');
    await signIn(page, email, 'wrong');
    expect(await page.getByRole('alert').innerText()).toContain('address or the password is wrong');
    await submit(page, 'Sign in', { Password: PASSWORD });
    await submit(page, 'Save profile', { Name: 'Countess', Username: 'a/b' });
    expect(await page.getByRole('alert').innerText()).toContain('Username');
    await submit(page, 'Save profile', { Username: '' });
    expect(await notice(page)).toBe('Your profile is saved.');
    expect(await page.getByRole('banner').innerText()).toContain('Countess');
    await page.reload();
    expect(await page.getByRole('status').count()).toBe(0);

    await submit(page, 'Sign out');
    expect(await page.context().cookies()).toEqual([]);
    await page.goto('/private');
    expect(await heading(page)).toBe('Sign in');
  });

  it('changes the password, which signs another browser out', async () => {
    const account = await site.account();
    const [page, other] = [
      await signedIn(account, '/account/security'),
      await signedIn(account, '/account'),
    ];
    await submit(page, 'Change password', {
      'Current password': 'wrong',
      'New password': NEW_PASSWORD,
    });
    expect(await page.getByRole('alert').innerText()).toContain('not your password');
    await submit(page, 'Change password', {
      'Current password': PASSWORD,
      'New password': NEW_PASSWORD,
    });
    expect(await notice(page)).toContain('Your password is changed');
    await submit(other, 'Save profile');
    await signIn(other, account.email, NEW_PASSWORD);
    expect(await heading(other)).toBe('Your profile');
  });

  it('revokes a session and a token', async () => {
    const account = await site.account();
    const [other, page] = [
      site.client({ 'user-agent': 'Mozilla/5.0 (X11; Linux x86_64) Gecko/20100101 Firefox/140.0' }),
      await signedIn(account, '/account/sessions'),
    ];
    await other.json('POST', '/account/sign-in', { email: account.email, password: PASSWORD });
    await page.reload();
    await submit(page, 'Revoke Firefox on Linux');
    expect(await other.status()).toBe(401);
    expect(await page.getByRole('row').count()).toBe(2);

    await click(page, 'API tokens');
    await page.getByLabel('posts:read').check();
    await submit(page, 'Create token', { Name: 'Backup' });
    const program = site.client({
      authorization: `Bearer ${await page.locator('code').innerText()}`,
    });
    expect(await program.status('/posts')).toBe(200);
    await click(page, 'Done');
    await submit(page, 'Revoke Backup');
    expect(await program.status('/posts')).toBe(401);
  });

  it('resets a forgotten password', async () => {
    const { email } = await site.account();
    const page = await open('/account/sign-in');
    await click(page, 'Forgot your password?');
    await submit(page, 'Send the link', { 'E-mail address': email });
    expect(await notice(page)).toContain('If an account has this address');
    await page.goto((await site.mailed(email, /Reset/)).link);
    await submit(page, 'Set password', { 'New password': 'short' });
    expect(await page.getByRole('alert').innerText()).toContain('at least 15');
    await submit(page, 'Set password', { 'New password': NEW_PASSWORD });
    await signIn(page, email, NEW_PASSWORD);
    expect(await heading(page)).toBe('Your profile');
  });
});
