#!/usr/bin/env node
import { main } from './sass-convert/main.js';

// The command is built as CommonJS, which has no top-level await.
void main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
  // Left to itself, Node waits for its optimizing compiler, which can take as long as the work did. All output is
  // out by now, but for what goes to a Windows console.
  if (process.platform !== 'win32') process.exit();
});
