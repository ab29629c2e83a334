import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { scratchFolder } from '../support/scratch.ts';

/** Gives a function that exports with the settings as they stand, and returns the file's path. */
export function exporter({ page, chooseFile }: { page: Page; chooseFile: (path: string) => Promise<void> }) {
  const folder = scratchFolder();
  let count = 0;
  return async (extension = 'pdf') => {
    const name = `out-${++count}.${extension}`;
    await chooseFile(join(folder, name));
    await page.getByRole('button', { name: 'Export', exact: true }).click();
    await page.getByRole('button', { name: 'Export…' }).click();
    await page.getByText(`${name} ·`).waitFor();
    return join(folder, name);
  };
}

/** Sets fields of the Coding panel, as they are labelled. */
export async function chooseCoding(page: Page, choices: Record<string, string>) {
  await page.getByRole('tab', { name: 'Coding' }).click();
  for (const [name, label] of Object.entries(choices))
    await page.getByRole('combobox', { name, exact: true }).selectOption({ label });
}
