import { HuefaxError } from '../../errors.ts';
import { BrokenRule } from '../rule.ts';
import type { Finding } from '../finding.ts';
import { ROOT_IDENTIFIER } from './assemble.ts';
import type { Element } from './ber.ts';
import { checkAgreement, checkCodingAttributes, checkLayout } from './check-page.ts';
import { broken, checkDeclared, checkProfile } from './check-profile.ts';
import { parseT503 } from './decode.ts';
import type { Characteristics, T503Document, T503Page } from './model.ts';
import { needsOf } from './needs.ts';
import { ContentPlace } from './offsets.ts';
import { attempt, CONTENT_CODECS, openContent, resolvePage, type ResolvedPage } from './page.ts';
import { quoted } from './types.ts';

/** Of faults in the BER. A file that has this many is not helped by more. */
const MOST_NOTES = 1000;

const PAGE_IDENTIFIER = /^1 (\d+)$/;

/** Each rule of T.503, and of its content's standards, that the file breaks. A file past a limit is an error. */
export function checkT503(data: Uint8Array): Finding[] {
  const findings: Finding[] = [];
  const parsed = attempt(() =>
    parseT503(data, (clause, message, offset, page) => {
      if (findings.length >= MOST_NOTES) return;
      findings.push({ clause, message: `${message} (at byte ${offset})`, ...(page !== undefined && { page }) });
    }),
  );
  if (parsed instanceof BrokenRule) return [...findings, { clause: parsed.clause, message: parsed.message }];
  if (parsed instanceof HuefaxError) throw parsed;

  const { document, contents } = parsed;
  const { profile, root, pages } = document;
  findings.push(...checkProfile(profile), ...checkRoot(document));
  const identifiers = new Set<string>();
  pages.forEach((page, i) => {
    const ofPage = [
      ...checkIdentifiers(page, root?.subordinates?.[i], identifiers),
      ...checkPage(resolvePage(page, root), profile, contents[i], i + 1),
    ];
    for (const finding of ofPage) findings.push({ ...finding, page: i + 1 });
  });
  return findings.sort((a, b) => (a.page ?? 0) - (b.page ?? 0));
}

function* checkRoot({ root, pages }: T503Document): Generator<Finding> {
  if (!root) {
    yield broken('6.2.1', 'the document has no layout root');
    return;
  }
  const { identifier = ROOT_IDENTIFIER, subordinates } = root;
  if (identifier !== ROOT_IDENTIFIER)
    yield broken('Annex A', `the root is identified as ${quoted(identifier)}, not "1"`);
  if (subordinates && subordinates.length < pages.length) {
    yield broken('Table 3', `the root lists ${subordinates.length} of the ${pages.length} pages`);
  }
}

/** `seen` gathers the pages' identifiers. */
function* checkIdentifiers(page: T503Page, listedAs: string | undefined, seen: Set<string>): Generator<Finding> {
  const { identifier, contentPortions, content } = page;
  if (identifier !== undefined) {
    const number = PAGE_IDENTIFIER.exec(identifier)?.[1];
    if (number === undefined)
      yield broken('Annex A', `the identifier ${quoted(identifier)} is not "1", a space and a number`);
    else if (seen.has(identifier)) yield broken('Annex A', `an earlier page is also identified as "${identifier}"`);
    else if (listedAs !== undefined && listedAs !== number) {
      yield broken('Table 3', `the page is "${identifier}", but the root lists ${quoted(listedAs)} in its place`);
    }
    seen.add(identifier);
  }
  if (contentPortions && (contentPortions.length !== 1 || !/^\d+$/.test(contentPortions[0]))) {
    yield broken('Annex A', 'content-portions is not a single number');
  }
  if (content.identifier === undefined) return;
  const parts = /^(1 \d+) (\d+)$/.exec(content.identifier);
  const name = `the content portion ${quoted(content.identifier)}`;
  if (!parts || (identifier !== undefined && parts[1] !== identifier)) {
    yield broken('Annex A', `${name} is not identified by its page's identifier and a number`);
  } else if (contentPortions?.length === 1 && contentPortions[0] !== parts[2]) {
    yield broken('Annex A', `${name} is not number ${quoted(contentPortions[0])}, which its page names`);
  }
}

function* checkPage(page: ResolvedPage, profile: Characteristics, string: Element, number: number): Generator<Finding> {
  const { coding, pelsPerLine } = page;
  const opened = attempt(() => openContent(page));
  const content = opened instanceof HuefaxError ? undefined : opened;
  yield* checkLayout(page);
  yield* checkCodingAttributes(page);
  yield* checkDeclared(profile, page, needsOf(page, content?.space));
  if (content) yield* checkAgreement(page, content);
  if (!coding) return;

  const place = new ContentPlace(string);
  const own = attempt(() => CONTENT_CODECS[coding].check(page.content, pelsPerLine));
  if (own instanceof HuefaxError) throw place.error(own, number);
  for (const finding of own) yield { ...finding, message: place.message(finding.message) };
  if (opened instanceof HuefaxError && own.length === 0) yield broken('6.4.2', place.message(opened.message));
}
