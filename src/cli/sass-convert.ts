#!/usr/bin/env node
import { main } from './sass-convert/main.js';

// The command is built as CommonJS, which has no top-level await.
void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
