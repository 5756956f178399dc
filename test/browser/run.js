// npm run test:browser: runs the bundle in real Chromium.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { bundleAlone, gzippedSize } from '../support/bundle.js';
import { ROOT, scratchFolder, start, until } from '../support/system.js';

const [script] = buildSync({
  entryPoints: [`${ROOT}/test/browser/page.js`],
  bundle: true,
  minify: true,
  format: 'esm',
  write: false,
}).outputFiles;

let result;
const server = createServer(async (request, response) => {
  if (request.url === '/result') result = await json(request);
  const isScript = request.url === '/page.js';
  response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
  response.end(isScript ? script.text : '<script type="module" src="/page.js"></script>');
});
await once(server.listen(0, '127.0.0.1'), 'listening');

const browser = start(process.env.CHROMIUM ?? 'chromium', [
  '--headless',
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // So that the browser's own services find no other host.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  `--user-data-dir=${scratchFolder()}`,
  // Chromium's sandbox does not start as root.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  `http://127.0.0.1:${server.address().port}/`,
]);
try {
  await Promise.race([until(() => result), browser.done]);
} finally {
  browser.child.kill();
  server.close();
  server.closeAllConnections();
}

expect(result, (await browser.done).stderr.slice(-500)).to.eql({
  records: [
    ['ERROR', 'order <order> failed'],
    ['DEBUG', 'kept'],
  ],
  inferred: { severityNumber: 13, level: 'W' },
  important: true,
});
console.log(`It runs in Chromium. The main entry is ${gzippedSize(bundleAlone('.'))} bytes, minified and gzipped.`);
