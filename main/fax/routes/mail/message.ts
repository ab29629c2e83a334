import { naming } from '../../../engine/failure.ts';
import { readSourceFile } from '../../../import/read-file.ts';
import { oneLine } from '../../trace.ts';
import type { Consignment } from '../route.ts';
import type { Mailbox } from './addresses.ts';

/** These keep a header that has no place to fold within RFC 5322's 998 characters. */
const MOST_NAME_CHARACTERS = 100;
const MOST_SUBJECT_CHARACTERS = 200;

/** nodemailer takes a name and an address apart, though its types ask for text, which it would parse as a list. */
function addressField(name: string, address: string): string {
  const mailbox: Mailbox = { name: oneLine(name, MOST_NAME_CHARACTERS), address };
  return mailbox as unknown as string;
}

async function contentTypeOf(type: 'tiff' | 'pdf', data: Uint8Array): Promise<string> {
  if (type === 'pdf') return 'application/pdf';
  const { checkTiffFx } = await import('../../../../codec/formats/tiff/check.ts');
  // The parameter promises a gateway black-and-white pages that it can send as they are.
  return checkTiffFx(data, 'F').length === 0 ? 'image/tiff; application=faxbw' : 'image/tiff';
}

/** T.37 simple mode (RFC 3965). It has no text part, since a gateway would send that as a page. */
export async function composeMessage(consignment: Consignment, sender: Mailbox, recipient: string): Promise<Buffer> {
  const { id, file, fromName = '', toName = '', subject = '' } = consignment;
  const { default: MimeNode } = await import('nodemailer/lib/mime-node/index.js');
  const { default: words } = await import('nodemailer/lib/mime-funcs/index.js');
  const [data, contentType] = await naming(file.path, async () => {
    const bytes = await readSourceFile(file.path);
    return [bytes, await contentTypeOf(file.type, bytes)] as const;
  });
  const title = oneLine(subject, MOST_SUBJECT_CHARACTERS) || 'Fax';
  const message = new MimeNode('multipart/mixed');
  message.setHeader({
    From: addressField(fromName || sender.name, sender.address),
    To: addressField(toName, recipient),
    // Text that looks like an encoded word (RFC 2047) would otherwise be read as one.
    Subject: title.includes('=?') ? words.encodeWord(title, 'B', 52) : title,
    'Message-ID': `<${id}@${sender.address.slice(sender.address.indexOf('@') + 1)}>`,
  });
  message
    .createChild(contentType, { filename: file.type === 'pdf' ? 'fax.pdf' : 'fax.tif' })
    .setHeader({ 'Content-Disposition': 'attachment', 'Content-Transfer-Encoding': 'base64' })
    .setContent(data);
  return message.build();
}
