export type { Address, Mailbox } from './address.ts';
export { Inbox } from './inbox.ts';
export type { Attachment, Mail } from './mail.ts';
export { Mailer } from './mailer.ts';
export type { Message, Receipt } from './message.ts';
export { mail } from './module.ts';
export { RecentMail, type SentMessage } from './recent-mail.ts';
