import { describe, expect, test } from 'vitest';
import { esclUrlsFor, openEscl } from '../../../../native/scanner/escl/open.ts';
import { reply, startEsclSimulator } from '../../../support/escl-simulator.ts';
import { connected, FLATBED, QUICK, scanAll, sheet } from './support.ts';

describe('a typed address', () => {
  test.for([
    [
      ' Scanner.local ',
      [
        'https://scanner.local/eSCL',
        'http://scanner.local/eSCL',
        'http://scanner.local:8080/eSCL',
        'http://scanner.local:9095/eSCL',
      ],
    ],
    ['192.0.2.7:8080', ['http://192.0.2.7:8080/eSCL', 'https://192.0.2.7:8080/eSCL']],
    ['[2001:db8::7]:443', ['https://[2001:db8::7]/eSCL', 'http://[2001:db8::7]:443/eSCL']],
    ['http://[fe80::1%25eth0]/', ['http://[fe80::1%25eth0]/eSCL']],
    ['escl:HTTP://192.0.2.7:80/eSCL/', ['http://192.0.2.7/eSCL']],
    ['http://192.0.2.7/escl/ScannerCapabilities', ['http://192.0.2.7/escl', 'http://192.0.2.7/eSCL']],
    ['https://192.0.2.7/#hId-pgHome', ['https://192.0.2.7/eSCL']],
    ['http://192.0.2.7/second scanner?x', ['http://192.0.2.7/second%20scanner', 'http://192.0.2.7/eSCL']],
  ] as const)('%s', ([typed, urls]) => {
    expect(esclUrlsFor(typed)).toEqual(urls);
  });

  test('bare IPv6', () => {
    expect(['2001:db8::7', 'fe80::1%eth0'].map((typed) => esclUrlsFor(typed)[0])).toEqual([
      'https://[2001:db8::7]/eSCL',
      'https://[fe80::1%25eth0]/eSCL',
    ]);
  });

  test.for(['', 'two words', 'ftp://host', 'host:0', 'host:70000', '192.0.2', '192.0.2.300', 'me@host', '[::g]'])(
    '"%s" is none',
    (typed) => {
      expect(esclUrlsFor(typed)).toEqual([]);
      expect(() => openEscl(typed)).toThrow(/not an address/);
    },
  );
});

describe('Location', () => {
  test.for([
    (path: string) => path,
    (path: string) => `${path}/`,
    (path: string) => path.slice(1),
    (path: string) => path.replace('/eSCL/', ''),
    (path: string) => path.replace('/eSCL/ScanJobs/', ''),
    (path: string) => `http://:80${path}`,
    (path: string) => `http://[::1${path}`,
  ])('as %s', async (location) => {
    const { scanner } = await connected({ location });
    expect((await scanAll(scanner, FLATBED)).pages).toEqual([sheet(9)]);
  });

  test('with another host leads nowhere else', async () => {
    const other = await startEsclSimulator();
    const { scanner } = await connected({ location: (path) => new URL(other.url).origin + path });
    expect([(await scanAll(scanner, FLATBED)).pages, other.requests]).toEqual([[sheet(9)], []]);
  });

  test('left out is named', async () => {
    expect((await scanAll((await connected({ location: () => '' })).scanner, FLATBED)).error?.message).toMatch(/where/);
  });
});

describe('a redirect', () => {
  const redirecting = (to: (path: string) => string, options = {}) =>
    connected({ intercept: ({ url = '' }, response) => reply(response.setHeader('Location', to(url)), 301) }, options);

  test("to the same host's HTTPS is followed, and kept to", async () => {
    const secure = await startEsclSimulator({ secure: true, flatbed: sheet(2) });
    const options = { trustedFingerprint: secure.fingerprint };
    const { simulator, scanner } = await redirecting((path) => new URL(secure.url).origin + path, options);
    expect([(await scanAll(scanner, FLATBED)).pages, simulator.requests.length]).toEqual([[sheet(2)], 1]);
  });

  test('to another host or port is not', async () => {
    const [plain, secure] = [await startEsclSimulator(), await startEsclSimulator({ secure: true })];
    for (const url of [plain.url, secure.url.replace('127.0.0.1', 'localhost')]) {
      const { scanner } = await redirecting(() => `${url}/ScannerCapabilities`);
      await expect(scanner.capabilities()).rejects.toThrow(/not followed/);
    }
    expect([...plain.requests, ...secure.requests]).toEqual([]);
  });

  test('in a circle ends', async () => {
    await expect((await redirecting((path) => path)).scanner.capabilities()).rejects.toThrow(/without end/);
  });
});

describe('what is not a scanner', () => {
  test.for([
    [404, '', 'not-found', /no AirScan/],
    [200, '<html><p>Router</html>', 'not-found', /not an eSCL scanner/],
    [200, '<!DOCTYPE a [<!ENTITY b "c">]><ScannerCapabilities/>', 'not-found', /not an eSCL scanner/],
    [200, '<ScannerCapabilities/>', 'unsupported', /no source/],
    [200, ' '.repeat(2 ** 20 + 1), 'failed', /larger than 1 MiB/],
    [401, '', 'no-permission', /password/],
    [503, '', 'busy', /busy/],
  ] as const)('HTTP %i (%#)', async ([status, body, fault, message]) => {
    const { scanner } = await connected({ intercept: (_, response) => reply(response, status, body) });
    await expect(scanner.capabilities()).rejects.toMatchObject({ fault, message: expect.stringMatching(message) });
  });

  test('an answer of no stated length is bounded too', async () => {
    const { scanner } = await connected({ intercept: (_, response) => (response.write(Buffer.alloc(2 ** 21)), true) });
    await expect(scanner.capabilities()).rejects.toThrow(/larger than/);
  });

  test('another protocol', async () => {
    const { simulator, scanner } = await connected({ intercept: ({ socket }) => !!socket.end('220 FTP ready\r\n') });
    await expect(scanner.capabilities()).rejects.toThrow(/not HTTP/);
    await expect(openEscl(simulator.url.replace('http', 'https'), QUICK).capabilities()).rejects.toThrow(/secure/);
  });
});

test('a self-signed certificate is refused until it is trusted, and again when it changes', async () => {
  const { simulator, scanner } = await connected({ secure: true });
  const { fingerprint } = simulator;
  await expect(scanner.capabilities()).rejects.toMatchObject({ fault: 'untrusted', fingerprint });
  expect(simulator.requests).toEqual([]);

  const trustedFingerprint = fingerprint.replaceAll(':', '').toLowerCase();
  const trusting = openEscl(simulator.url, { ...QUICK, trustedFingerprint });
  expect((await scanAll(trusting, FLATBED)).pages).toEqual([sheet(9)]);

  simulator.replaceCertificate();
  expect((await scanAll(trusting, FLATBED)).error).toMatchObject({
    fault: 'untrusted',
    fingerprint: simulator.fingerprint,
    message: expect.stringContaining('changed'),
  });
  expect(simulator.jobs).toHaveLength(1);
});
