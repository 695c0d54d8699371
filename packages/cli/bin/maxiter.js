#!/usr/bin/env node
import { existsSync } from 'node:fs';

// Only a checkout that has not been built lacks dist.
const built = new URL('../dist/main.js', import.meta.url);
await import(existsSync(built) ? built.href : '../src/main.ts');
