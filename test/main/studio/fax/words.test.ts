import { expect, test } from 'vitest';
import { newsBetween } from '../../../../main/studio/fax/news.ts';
import { faxViewOf, jobViewOf } from '../../../../main/studio/fax/words.ts';
import { sentence } from '../../../../main/words.ts';

const [COLOUR, TWIN] = [
  { coding: 't43', colour: 'colour' },
  { coding: 'mmr', colour: 'bw' },
];

const viewOf = (changes: object, progress?: object, holdUp?: string) =>
  jobViewOf(
    {
      ...{ id: 'a', created: 1, number: '555-0143', route: { kind: 'modem', path: 'COM3' }, parcel: { kind: 'pages' } },
      ...{ prepared: [COLOUR, COLOUR], confirmed: [], attempts: [{ began: 1 }], retries: 3, faults: 0, ...changes },
    },
    progress,
    holdUp,
  );

test('a job says how far it is, and what went', () => {
  const sending = viewOf({ state: 'sending' }, { step: 'page', done: 1, share: 0.5 });
  expect(sending).toMatchObject({ verdict: 'Sending page 2 of 2', share: 0.75, settled: false });
  expect(viewOf({ state: 'delivered', confirmed: [COLOUR, COLOUR] }).lines[0]).toMatch(/^2 pages went in colour/);
  expect(viewOf({ state: 'delivered', confirmed: [TWIN, TWIN] }).lines[0]).toMatch(
    /in black and white .* could not take the colour/,
  );
  expect(viewOf({ state: 'queued', faults: 1, message: 'the line is busy' })).toMatchObject({
    verdict: 'Will try again',
    lines: ['The line is busy.'],
  });
  const partial = viewOf({ state: 'partial', confirmed: [COLOUR], message: 'the far end hung up' });
  expect(partial).toMatchObject({ tone: 'error', resumes: true });
  expect(partial.lines[1]).toContain('confirmed 1 of 2 pages');
  expect(viewOf({ state: 'queued' }, undefined, 'it waits for a password').tone).toBe('warning');
});

test('a damaged fax says where', () => {
  const page = { ...TWIN, height: 100, repairedLines: 0, condition: 'good' };
  const pages = [
    { ...page, height: 0 },
    { ...page, repairedLines: 2 },
    { ...page, condition: 'cut' },
  ];
  const view = faxViewOf({ id: 'b', created: 1, state: 'partial', message: 'the far end hung up', pages });
  expect(view).toMatchObject({ verdict: 'Incomplete', tone: 'warning', pages: 2 });
  expect(view.lines.slice(1)).toEqual([
    'The far end hung up. Pages may be missing, so ask the sender.',
    'Page 1 has 2 damaged lines.',
    'Page 2 is cut short.',
    '1 page came too damaged to be shown.',
  ]);
});

test('each end is news once, also where it is the same end again', () => {
  const boxes = (...jobs) => ({ jobs, faxes: [] });
  const failed = viewOf({ state: 'failed' });
  expect(newsBetween(boxes(viewOf({ state: 'sending' })), boxes(failed))).toMatchObject([
    { title: 'Fax to 555-0143: not delivered', tone: 'error' },
  ]);
  expect(newsBetween(boxes(failed), boxes(failed))).toEqual([]);
  expect(newsBetween(boxes(failed), boxes({ ...failed, attempts: 2 }))).toHaveLength(1);
});

test('a path or an address keeps its case', () => {
  expect(['the line is busy', 'fax.example.com refused it', '/dev/ttyACM0: gone.'].map(sentence)).toEqual([
    'The line is busy.',
    'fax.example.com refused it.',
    '/dev/ttyACM0: gone.',
  ]);
});
