import type { Document, Page } from '../document/document.ts';

/** Whether the page shows its number or the count of pages, and so changes when others come and go. */
export const showsPlace = (document: Document, page: Page): boolean =>
  page.compose?.cover !== undefined || document.compose?.header?.numbered === true;
