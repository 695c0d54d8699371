import type pg from 'pg';

/** pg binds a sign-in to the TLS channel if the server offers that, but cannot insist on it. */
export function insistingOnBinding(Client: typeof pg.Client): typeof pg.Client {
  return class extends Client {
    constructor(config?: string | pg.ClientConfig) {
      super(config);
      const { connection } = this;
      let proven = false;
      // These listeners come before pg's, so no password is written to the stream.
      const refuse = () => {
        connection.removeAllListeners('readyForQuery');
        connection.stream.destroy(
          new Error('the server signs in without the channel binding that the URL requires'),
        );
      };
      connection.on('authenticationCleartextPassword', refuse);
      connection.on('authenticationMD5Password', refuse);
      connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
        if (!mechanisms.includes('SCRAM-SHA-256-PLUS')) refuse();
      });
      connection.on('authenticationSASLFinal', () => (proven = true));
      connection.on('authenticationOk', () => proven || refuse());
    }
  };
}
