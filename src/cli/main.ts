#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { run } from './run.js';

// V8 would let the heap grow to four times what is in use, which long records and large JSON make a lot.
setFlagsFromString('--heap-growing-percent=20');
process.exitCode = await run(process.argv.slice(2), process);
