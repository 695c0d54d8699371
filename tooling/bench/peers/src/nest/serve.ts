import type { Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { announce, LOOPBACK } from '../../../dist/servers/announce.js';

export async function serve(root: Type): Promise<void> {
  // At its default level Nest prints a line for each route, which would count against its boot.
  const app = await NestFactory.create<NestFastifyApplication>(root, new FastifyAdapter(), {
    logger: ['fatal', 'error', 'warn'],
  });
  await app.listen(LOOPBACK.port, LOOPBACK.host);
  announce(await app.getUrl());
}
