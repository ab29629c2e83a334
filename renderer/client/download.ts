/** Has the browser save what the studio holds at this relative URL. */
export function download(href: string): void {
  Object.assign(document.createElement('a'), { href, download: '' }).click();
}
