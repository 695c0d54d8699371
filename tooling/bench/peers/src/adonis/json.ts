import 'reflect-metadata';
import { randomBytes } from 'node:crypto';
import type { AddressInfo } from 'node:net';
import { Ignitor, inject } from '@adonisjs/core';
import { defineConfig as defineEncryption, drivers } from '@adonisjs/core/encryption';
import { defineConfig as defineHttp, type HttpContext } from '@adonisjs/core/http';
import { defineConfig as defineLogger } from '@adonisjs/core/logger';
import { announce, LOOPBACK } from '../../../dist/servers/announce.js';
import { Greetings } from '../plain-services.ts';

@inject()
class GreetingController {
  constructor(private readonly greetings: Greetings) {}

  show({ params }: HttpContext) {
    return this.greetings.for(params.name);
  }
}

// The container makes a class that has no binding anew for each request.
@inject()
class Visit {
  #calls = 0;

  constructor(private readonly greetings: Greetings) {}

  greet(name: string) {
    return { greeting: this.greetings.for(name), calls: ++this.#calls };
  }
}

@inject()
class VisitController {
  constructor(private readonly visit: Visit) {}

  show({ params }: HttpContext) {
    return this.visit.greet(params.name);
  }
}

process.env.HOST = LOOPBACK.host;
process.env.PORT = String(LOOPBACK.port);

// A project's adonisrc.ts, config/ and start/routes.ts in one place, with no middleware.
const ignitor = new Ignitor(new URL('.', import.meta.url)).tap((app) => {
  app.rcContents({ providers: [() => import('@adonisjs/core/providers/app_provider')] });
  app.useConfig({
    app: { http: defineHttp({}) },
    logger: defineLogger({ default: 'app', loggers: { app: { enabled: true, level: 'warn' } } }),
    encryption: defineEncryption({
      default: 'app',
      list: { app: drivers.aes256gcm({ id: 'app', keys: [randomBytes(32).toString('hex')] }) },
    }),
  });
  app.booted(async () => {
    app.container.singleton(Greetings, () => new Greetings());
    const router = await app.container.make('router');
    router.get('/greetings/:name', [GreetingController, 'show']);
    router.get('/visits/:name', [VisitController, 'show']);
  });
});
await ignitor.httpServer().start();

const server = await ignitor.getApp()!.container.make('server');
const { port } = server.getNodeServer()!.address() as AddressInfo;
announce(`http://${LOOPBACK.host}:${port}`);
