# Copy this to .env. The process's environment outranks both.
# PORT=3000
# DATABASE_URL=postgres://user:password@127.0.0.1/{%= name %}
# HELLO_GREETING=Hallo

# For production. `maxiter key` prints a key.
# NODE_ENV=production
# APP_KEY=
# APP_URL=https://example.com
# TRUST_PROXY=loopback
