import {
  Environment,
  Instance,
  Logger,
  ModuleConfig,
  background,
  defineModule,
  optional,
} from '@maxiter/core';
import { Config } from './config.ts';
import { Courier } from './courier.ts';
import { Inbox, MemoryInbox } from './inbox.ts';
import { InstanceMailer, Mailer } from './mailer.ts';
import { Transport } from './message.ts';
import { MailLog, RecentMail } from './recent-mail.ts';
import { openTransport } from './transports/open-transport.ts';

/** The module that gives each importer a `Mailer` for its own views. */
export const mail = defineModule({
  name: 'mail',
  config: Config,
  imports: [optional(background)],
  providers: [
    { token: Inbox, useClass: MemoryInbox },
    {
      token: Transport,
      inject: [ModuleConfig, Instance, Environment, Inbox, Logger],
      useFactory: openTransport,
    },
    { token: RecentMail, useClass: MailLog },
    Courier,
    { token: Mailer, useClass: InstanceMailer, perImporter: true },
  ],
  exports: [Mailer, Inbox, RecentMail],
});
