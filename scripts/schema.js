// Writes docs/scenario.schema.json from the keys that rtosim reads: node scripts/schema.js
// With --check it writes nothing, and exits with 1 if that file is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = new URL('..', import.meta.url);
const file = new URL('docs/scenario.schema.json', root);

const { outputFiles } = await build({
  entryPoints: [fileURLToPath(new URL('src/input/json-schema.ts', root))],
  bundle: true,
  format: 'esm',
  write: false,
});
const code = Buffer.from(outputFiles[0].contents).toString('base64');
const { jsonSchema } = await import(`data:text/javascript;base64,${code}`);
const text = `${JSON.stringify(jsonSchema(), null, 2)}\n`;

if (!process.argv.includes('--check')) {
  writeFileSync(file, text);
} else if (readFileSync(file, 'utf8') !== text) {
  console.error('docs/scenario.schema.json is out of date; run "node scripts/schema.js"');
  process.exitCode = 1;
}
