import childProcess from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import net from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { CHANNELS } from '../../../main/ipc/contract.ts';
import { randomBitmap, toPbm } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { startOffice, TO } from './fax/support.ts';

const NAMED = 'named-by-the-renderer/';

const isFreeText = (schema) => schema.type === 'string' && !schema.enum && !schema.const && !schema.pattern;

/** The least that the schema takes, with text that the studio knows wherever `known` has some for the field. */
function plain(schema, known, field = '') {
  const [choice] = schema.anyOf ?? schema.oneOf ?? [];
  if (choice) return plain(choice, known, field);
  if ('const' in schema || schema.enum) return schema.const ?? schema.enum[0];
  const part = (name) => [name, plain(schema.properties[name], known, name)];
  if (schema.type === 'object') return Object.fromEntries((schema.required ?? []).map(part));
  if (schema.prefixItems) return schema.prefixItems.map((item) => plain(item, known));
  if (schema.type === 'array') return Array(schema.minItems || 1).fill(plain(schema.items, known, field));
  if (schema.type === 'string') return known[field] ?? 'a';
  if (schema.type === 'boolean') return false;
  return schema.type ? Math.min(Math.max(1, schema.minimum ?? 1), schema.maximum ?? Infinity) : new Uint8Array(1);
}

/** For each place where the schema takes any text: its name, and a maker of requests that have `text` just there. */
function places(schema, field = '') {
  if (isFreeText(schema)) return [{ name: '', fill: (text) => text }];
  const within = (inner, name, wrap) =>
    places(inner, name).map((place) => ({ ...place, fill: (text, known) => wrap(place.fill(text, known), known) }));
  return [
    ...(schema.anyOf ?? schema.oneOf ?? []).flatMap((choice) => places(choice, field)),
    ...(schema.items ? within(schema.items, field, (item) => [item]) : []),
    ...Object.entries(schema.properties ?? {}).flatMap(([name, inner]) =>
      within(inner, name, (value, known) => ({ ...plain(schema, known), [name]: value })).map((place) => ({
        ...place,
        name: `.${name}${place.name}`,
      })),
    ),
  ];
}

/** Gathers the calls of the system that hold the path. No connection is made and no program is started. */
function watchTheSystem() {
  const seen: string[] = [];
  const note = (name: string, args: unknown[]) =>
    args.some((arg) => (typeof arg === 'string' || arg instanceof URL) && String(arg).includes(NAMED)) &&
    seen.push(name);
  for (const library of [fs, fs.promises]) {
    for (const name of Object.keys(library).filter(
      (name) => /^[a-z]/.test(name) && typeof library[name] === 'function',
    )) {
      const real = library[name];
      // Only the first two arguments are ever paths, and of a write only the first.
      const paths = /write|append/i.test(name) ? 1 : 2;
      vi.spyOn(library, name).mockImplementation((...args) => (note(name, args.slice(0, paths)), real(...args)));
    }
  }
  vi.spyOn(childProcess, 'spawn').mockImplementation((program, args) => {
    note('spawn', [program, ...args]);
    throw new Error('no program is started');
  });
  vi.spyOn(net.Socket.prototype, 'connect').mockImplementation(function (...args) {
    note(
      'connect',
      args.flat().map((to) => to?.path ?? to),
    );
    process.nextTick(() => this.destroy(new Error('no connection is made')));
    return this;
  });
  syncBuiltinESMExports();
  onTestFinished(() => {
    vi.restoreAllMocks();
    syncBuiltinESMExports();
  });
  return seen;
}

test('no text of any call is taken as a path', async () => {
  // It leads to the same place whether it is taken as it is or joined to a folder.
  const path = `${'/..'.repeat(8)}${scratchFolder()}/${NAMED}a`;
  const { call, upload, addPage, studio } = await startOffice();
  const picture = toPbm(randomBitmap(96, 48, 1));
  await addPage();
  const seen = watchTheSystem();

  // The watch does see a path that is taken.
  studio.offerFiles([path]);
  await call('addFiles', { files: await call('takeWaitingFiles') });
  expect(seen.splice(0)).not.toEqual([]);

  const scanning = async () =>
    ((await call('watchScan', { after: -1, document: 0 })).value?.step ?? 'ended') !== 'ended';
  const taken: string[] = [];
  const reached = new Set<string>();
  const withText = new Set<string>();
  for (const [channel, { request }] of Object.entries(CHANNELS)) {
    for (const { name, fill } of places(z.toJSONSchema(request, { io: 'input', unrepresentable: 'any' }))) {
      withText.add(channel);
      for (const text of /scan/i.test(channel) ? [path, `sane:v4l:${path}`, `escl:file://${path}`] : [path]) {
        const [{ id, recipe }] = (await call('start')).document.pages;
        const file = await upload('a.pbm', picture);
        const known = { recipe, page: id, pages: id, file, files: file, container: 'pbm', colour: '#000000' };
        const filled = fill(text, { ...known, route: 'test', number: TO.number });
        if (request.safeParse(filled).success) reached.add(channel);
        await call(channel, filled).catch(() => undefined);
        await expect.poll(scanning, { interval: 5, timeout: 60_000 }).toBe(false);
        taken.push(...new Set(seen.splice(0).map((use) => `${channel}${name}: ${use}`)));
      }
    }
  }
  await studio.close();
  expect(reached).toEqual(withText);
  // A modem's port is looked at, to refuse whatever is not a character device.
  expect([...taken, ...seen]).toEqual(['testRoute.settings.path: stat', 'saveRoute.settings.path: stat']);
});
