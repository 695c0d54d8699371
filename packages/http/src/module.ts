import { defineModule } from '@maxiter/core';
import { HttpClient, InstanceClient } from './client.ts';
import { Config } from './config.ts';
import { FakeHttp, ScriptedHttp } from './fake.ts';
import { Network } from './network/network.ts';
import { Service } from './service.ts';

/** The module that gives its importers an `HttpClient`. Mount it once for each service. */
export const http = defineModule({
  name: 'http',
  config: Config,
  providers: [
    Service,
    Network,
    { token: FakeHttp, useClass: ScriptedHttp },
    { token: HttpClient, useClass: InstanceClient, perImporter: true },
  ],
  exports: [HttpClient, FakeHttp],
});
