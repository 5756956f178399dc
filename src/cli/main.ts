#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { run } from './run.js';

// V8 would let the heap grow to four times what is in use, which long records and large JSON make a lot.
setFlagsFromString('--heap-growing-percent=20');
// A batch that outlives one collection would make V8 put all later ones in the old heap, at a sixth more time.
setFlagsFromString('--no-allocation-site-pretenuring');
process.exitCode = await run(process.argv.slice(2), process);
