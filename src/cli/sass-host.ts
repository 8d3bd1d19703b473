#!/usr/bin/env node
import { main } from './sass-host/main.js';

process.exitCode = await main(process.argv.slice(2));
