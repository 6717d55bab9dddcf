import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync, truncateSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readText } from '../../src/files/read-text.js';
import { COMMAND, rtosim, scratch } from '../support.js';
import { fixture, load, noticesOf } from './support.js';

const decoded = (bytes) => readText(scratch({ file: bytes })('file'));
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('decoding', () => {
  const text = 'name\n10µs – é\n';

  test.each([
    ['a UTF-8 mark', `\uFEFF${text}`],
    ['UTF-16 LE', utf16(`\uFEFF${text}`)],
    ['UTF-16 BE', utf16(`\uFEFF${text}`).swap16()],
    ['UTF-16 with no mark', utf16(text)],
    ['Windows-1252', Buffer.from('name\n10\xb5s \x96 \xe9\n', 'latin1')],
    ['UTF-8 with one Windows byte', Buffer.from('name\n10\xc2\xb5s \x96 \xc3\xa9\n', 'latin1')],
    ['CR LF', text.replaceAll('\n', '\r\n')],
    ['CR CR LF', text.replaceAll('\n', '\r\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['a last Ctrl-Z', `${text}\x1a`],
  ])('%s', (_, bytes) => expect(decoded(bytes)).toBe(text));

  test('a character or a line end may straddle two chunks', () => {
    for (let before = 1; before <= 8; before++) {
      const padding = 'x'.repeat(2 ** 16 - before);
      expect(decoded(`${padding}😀\r\r\nz`).slice(padding.length)).toBe('😀\nz');
    }
  });

  test('an assumed code page is named, and a declared one obeyed', async () => {
    const table = await load(Buffer.from('name,wcet,period\n\xe9,1,2', 'latin1'));
    expect(noticesOf(table)).toMatch(/read as Windows-1252/);
    const xml = Buffer.from('<?xml version="1.0" encoding="windows-1251"?>\xc6', 'latin1');
    expect(decoded(xml).at(-1)).toBe('Ж');
  });

  test.each([
    ['504b03041400', /save the sheet as CSV/],
    ['1f8b0800', /compressed/],
    ['7f454c4602010100', /not a text file/],
  ])('the bytes %s are refused', (hex, message) => {
    expect(() => decoded(Buffer.from(hex, 'hex'))).toThrow(message);
  });

  test('a file above the limit is refused before it is read', () => {
    const file = scratch({ file: 'tasks:' })('file');
    truncateSync(file, 65 * 2 ** 20);
    expect(() => readText(file)).toThrow(/above the limit of 64 MB/);
  });
});

describe('outputs', () => {
  const setUp = () => scratch({ 'in.csv': fixture('engine.csv'), 'old.csv': 'precious' });
  const inShell = (script, path) =>
    spawnSync('sh', ['-c', script, process.execPath, COMMAND], { cwd: path(), encoding: 'utf8' });

  test('a write that fails leaves the old file, and no other', () => {
    const path = setUp();
    const result = inShell(
      'ulimit -f 1; "$0" "$1" run in.csv --horizon 9000 --trace old.csv',
      path,
    );
    expect([result.status, result.stderr]).toEqual([
      2,
      expect.stringMatching(/old.csv: cannot write/),
    ]);
    expect(readFileSync(path('old.csv'), 'utf8')).toBe('precious');
    expect(readdirSync(path()).sort()).toEqual(['in.csv', 'old.csv']);
  });

  test.runIf(existsSync('/dev/full'))('a full disk is named', () => {
    const { status, stderr } = rtosim(['convert', setUp()('in.csv'), '-o', '/dev/full']);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/the disk is full/)]);
  });

  test('a missing folder is named', () => {
    const path = setUp();
    const { status, stderr } = rtosim(['convert', path('in.csv'), '-o', path('no/out.yaml')]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/folder does not exist/)]);
  });

  test('the input is not overwritten, even through a link', () => {
    const path = setUp();
    symlinkSync(path('in.csv'), path('link'));
    const { status, stderr } = rtosim(['convert', path('in.csv'), '-o', path('link')]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/also an input/)]);
    expect(readFileSync(path('in.csv'), 'utf8')).toBe(fixture('engine.csv'));
  });

  test('a file that standard output is appended to keeps its content', () => {
    const path = setUp();
    inShell('"$0" "$1" convert in.csv -o /dev/stdout >> old.csv', path);
    expect(readFileSync(path('old.csv'), 'utf8')).toMatch(/^preciousversion: 1/);
  });

  test.each([
    ['throws', 'key() { throw new Error("oops"); }', /policy.mjs: key\(\) threw: oops/],
    ['picks no ready job', 'key: () => 0, choose: () => ({})', /policy.mjs.*ready/],
  ])('a plug-in that %s is named, and harms no file', (_, members, message) => {
    const path = scratch({
      'in.csv': fixture('engine.csv'),
      'old.csv': 'precious',
      'policy.mjs': `export default () => ({ ${members} });`,
    });
    const flags = ['--set', 'scheduler.policy=./policy.mjs', '--trace', 'old.csv'];
    const { status, stderr } = rtosim(['run', 'in.csv', ...flags], { cwd: path() });
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(readFileSync(path('old.csv'), 'utf8')).toBe('precious');
  });
});
