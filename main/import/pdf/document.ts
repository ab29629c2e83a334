import { HuefaxError } from '../../../codec/errors.ts';
import { keepFieldsAsSaved, supplyAppearances } from './annotations.ts';
import type { Piecewise } from '../piecewise.ts';
import type { Pdfium } from './pdfium.ts';

const LOAD_ERROR = { password: 4, security: 5 } as const;
const FORM_TYPE = { none: 0, xfaOnly: 2 } as const;

/** PDFium keeps every stream that it has read until the document closes, so it is reopened after this much. */
const REOPEN_AFTER = { bytes: 24_000_000, pages: 100 } as const;

/** PDFium's handles for a loaded page. `form` is 0 where the document has no form. */
export interface LoadedPage {
  readonly page: number;
  readonly form: number;
}

interface Handles {
  readonly document: number;
  readonly formInfo: number;
  readonly form: number;
}

/** An open PDF. PDFium reads the file through a callback, so it is not copied into its heap. */
export class PdfDocument {
  readonly pdfium: Pdfium;
  readonly pageCount: number;
  /** Such as "1.7". */
  readonly version: string;
  readonly isEncrypted: boolean;
  readonly hasForm: boolean;
  private readonly bytes: Piecewise;
  private readonly readBlock: number;
  private readonly fileAccess: number;
  private readonly password: string;
  private handles: Handles | undefined;
  /** Kept for after PDFium returns, since it would leave out what it could not read without a word. */
  private readFailure: Error | undefined;
  private isClosed = false;
  private bytesRead = 0;
  private pagesLoaded = 0;

  constructor(pdfium: Pdfium, bytes: Piecewise, password = '') {
    const { api, memory } = pdfium;
    this.pdfium = pdfium;
    this.bytes = bytes;
    this.password = password;
    this.readBlock = memory.addCallback(4, 'integer', (_context, position, buffer, length) => {
      if (position < 0 || length < 0 || position + length > bytes.length) return 0;
      try {
        bytes.copyTo(memory.bytes.subarray(buffer, buffer + length), position);
      } catch (error) {
        this.readFailure = error as Error;
        return 0;
      }
      this.bytesRead += length;
      return 1;
    });
    this.fileAccess = memory.storeWords([bytes.length, this.readBlock, 0]);
    try {
      const { document } = this.open();
      const formType = api.FPDF_GetFormType(document);
      if (formType === FORM_TYPE.xfaOnly) {
        // Its only page says "Please wait...".
        throw new HuefaxError('unsupported', 'the PDF is a dynamic XFA form; print it to a new PDF from Adobe Reader');
      }
      this.hasForm = formType !== FORM_TYPE.none;
      this.pageCount = api.FPDF_GetPageCount(document);
      this.version = (memory.words(1, (result) => api.FPDF_GetFileVersion(document, result))[0] / 10).toFixed(1);
      this.isEncrypted = api.FPDF_GetSecurityHandlerRevision(document) >= 0;
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** The page is closed when `work` returns, and any change made to its content is dropped. */
  withPage<T>(index: number, work: (loaded: LoadedPage) => T): T {
    if (this.isClosed) throw new HuefaxError('usage', 'the PDF has been closed');
    const { api } = this.pdfium;
    if (this.readFailure || this.bytesRead > REOPEN_AFTER.bytes || this.pagesLoaded++ > REOPEN_AFTER.pages)
      this.release();
    const { document, form } = this.handles ?? this.open();
    const page = api.FPDF_LoadPage(document, index);
    if (page === 0) throw this.readFailure ?? new HuefaxError('corrupt', `page ${index + 1} of the PDF is damaged`);
    try {
      supplyAppearances(this.pdfium, page);
      if (form !== 0) {
        keepFieldsAsSaved(this.pdfium, page, form);
        api.FORM_OnAfterLoadPage(page, form);
      }
      const result = work({ page, form });
      if (this.readFailure) throw this.readFailure;
      return result;
    } catch (error) {
      throw this.readFailure ?? error;
    } finally {
      if (form !== 0) api.FORM_OnBeforeClosePage(page, form);
      api.FPDF_ClosePage(page);
    }
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.release();
    this.pdfium.memory.free(this.fileAccess);
    this.pdfium.memory.removeCallback(this.readBlock);
    this.bytes.close();
  }

  private open(): Handles {
    const { api } = this.pdfium;
    this.readFailure = undefined;
    // One password may be given for several files, so a file that needs none must not be refused for it.
    let document = api.FPDF_LoadCustomDocument(this.fileAccess, '');
    for (const spelling of new Set([this.password, this.password.normalize('NFKC')])) {
      if (document !== 0 || api.FPDF_GetLastError() !== LOAD_ERROR.password) break;
      document = api.FPDF_LoadCustomDocument(this.fileAccess, spelling);
    }
    if (document === 0) throw this.loadError();
    const formInfo = api.FPDF_GetFormType(document) === FORM_TYPE.none ? 0 : api.PDFiumExt_OpenFormFillInfo();
    const form = formInfo === 0 ? 0 : api.PDFiumExt_InitFormFillEnvironment(document, formInfo);
    this.bytesRead = 0;
    this.pagesLoaded = 0;
    return (this.handles = { document, formInfo, form });
  }

  private loadError(): Error {
    if (this.readFailure) return this.readFailure;
    const code = this.pdfium.api.FPDF_GetLastError();
    if (code === LOAD_ERROR.password) {
      return new HuefaxError('password', this.password === '' ? 'the PDF needs a password' : 'the password is wrong');
    }
    if (code === LOAD_ERROR.security) {
      return new HuefaxError('unsupported', 'the PDF is locked with a certificate or a rights-management system');
    }
    return new HuefaxError('corrupt', 'the PDF is damaged');
  }

  private release(): void {
    if (!this.handles) return;
    const { api } = this.pdfium;
    const { document, formInfo, form } = this.handles;
    if (form !== 0) api.PDFiumExt_ExitFormFillEnvironment(form);
    if (formInfo !== 0) api.PDFiumExt_CloseFormFillInfo(formInfo);
    api.FPDF_CloseDocument(document);
    this.handles = undefined;
  }
}
