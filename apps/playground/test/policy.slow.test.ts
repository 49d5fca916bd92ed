// Nothing leaves the page: each kind of request is tried against a listener of this test.
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { chromiumTool } from '../../../test/support/chromium.ts';
import { describeWith } from '../../../test/support/outside.ts';
import { useSite } from './site.ts';

/** Runs in a page or a worker, and resolves once every attempt has ended. */
async function tryRequests(origin) {
  // Playwright's own calls are exempt from parts of the policy; a timer's are not.
  await new Promise((resolve) => setTimeout(resolve));
  const ended = (target) => new Promise((resolve) => Object.assign(target, { onload: resolve, onerror: resolve }));
  const added = (tag, properties) =>
    ended(document.body.appendChild(Object.assign(document.createElement(tag), properties)));
  const attempts = {
    fetch: (url) => fetch(url, { mode: 'no-cors' }),
    socket: (url) => ended(new WebSocket(url.replace('http', 'ws'))),
    font: (url) => new FontFace('probe', `url(${url})`).load(),
  };
  if (globalThis.document) {
    const [integrity] = document.head.innerHTML.match(/sha256-[^']+/) ?? [''];
    Object.assign(attempts, {
      image: (src) => added('img', { src }),
      script: (src) => added('script', { src }),
      hashedScript: (src) => added('script', { src, integrity, crossOrigin: 'anonymous' }),
      style: (href) => added('link', { rel: 'stylesheet', href }),
      frame: (src) => added('iframe', { src }),
      beacon: (url) => navigator.sendBeacon(url),
      form: (action) =>
        document.body.appendChild(Object.assign(document.createElement('form'), { action, method: 'post' })).submit(),
    });
  } else {
    attempts.script = (url) => importScripts(url);
  }
  for (const [name, attempt] of Object.entries(attempts)) {
    await (async () => attempt(`${origin}/${name}`))().catch(() => undefined);
  }
  return Object.keys(attempts).map((name) => `/${name}`);
}

describeWith([chromiumTool], 'the content security policy', () => {
  const site = useSite();
  const heard: string[] = [];
  const listener = createServer((request, response) => {
    if (request.url !== '/favicon.ico') heard.push(request.url);
    response.writeHead(request.url === '/form' ? 204 : 200, { 'content-type': 'text/html' }).end();
  });
  let origin: string;

  beforeAll(async () => {
    await once(listener.listen(0, '127.0.0.1'), 'listening');
    origin = `http://127.0.0.1:${listener.address().port}`;
  });
  afterAll(() => listener.close());

  it('is tested by attempts that all arrive from a page without it', async () => {
    const page = await site.open('open');
    await page.goto(origin);
    const fromPage = await page.evaluate(tryRequests, origin);
    await expect.poll(() => heard, { timeout: 30_000 }).toEqual(expect.arrayContaining(fromPage));
    heard.length = 0;
    const [worker] = await Promise.all([
      page.waitForEvent('worker'),
      page.evaluate(() => Object.assign(window, { kept: new Worker(URL.createObjectURL(new Blob())) }).name),
    ]);
    const fromWorker = await worker.evaluate(tryRequests, origin);
    expect(heard.splice(0)).toEqual(fromWorker);
  });

  it.each(['served', 'file'])('lets nothing out of the %s page or its worker', async (hosting) => {
    const page = await site.open('modes', {}, hosting);
    await page.getByRole('article', { name: 'GCM' }).waitFor();
    const [worker] = page.workers();
    await page.evaluate(tryRequests, origin);
    await worker.evaluate(tryRequests, origin);
    // A request from the test itself comes after any that was under way.
    await fetch(`${origin}/last`);
    expect(heard.splice(0)).toEqual(['/last']);
  });

  it('lets nothing reach its own host either', async () => {
    const page = await site.open('open');
    const answered = [];
    page.on('response', (response) => answered.push(response.url()));
    await page.evaluate(tryRequests, new URL(page.url()).origin);
    expect(answered).toEqual([]);
  });

  it('covers the whole site, which is one file', () => expect(readdirSync(site.folder)).toEqual(['index.html']));
});
