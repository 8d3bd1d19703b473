#!/usr/bin/env node
import { main } from './sass-convert/main.js';

process.exitCode = await main(process.argv.slice(2));
