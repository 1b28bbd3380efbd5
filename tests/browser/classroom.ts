// The page as the tests see it, and the native program beside it.
import { test as base, expect } from '@playwright/test';
import type { ConsoleMessage, FileChooser, Locator, Page, Request } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { deflateSync } from 'node:zlib';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const pageFile = path.join(root, 'build/ringsim.html');
export const address = pathToFileURL(pageFile).href;

export const read = (name: string) => fs.readFileSync(path.resolve(root, name), 'utf8');

export const fragmentOf = (link: unknown) =>
  `#work=${deflateSync(JSON.stringify(link)).toString('base64url')}`;

export function writeFolder(folder: string, files: Record<string, string>): string {
  fs.mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  return folder;
}

// Runs a command line that starts with "ringsim", as a shell would.
export function native(command: string, cwd = root): string {
  const env = { ...process.env, PATH: `${root}/build:${process.env.PATH ?? ''}` };
  return execFileSync('sh', ['-c', command], { cwd, env, encoding: 'utf8', stdio: 'pipe' });
}

// Each method that acts waits for the action's whole effect, so a test may read the page after it.
// A test that acts through a locator or the keyboard calls `settled` before it reads.
export class Classroom {
  constructor(readonly page: Page) {}

  button = (name: string | RegExp) => this.page.getByRole('button', { name, exact: true });
  field = (name: string) =>
    this.page.getByLabel(name, { exact: true }).and(this.page.locator('input, select'));
  chosen = (name: string) => this.field(name).locator('option:checked');
  region = (name: string) => this.page.getByRole('region', { name, exact: true });
  counter = (name: string) =>
    this.page.locator(`:is(.transport, .stage) [data-counter="${name}"] b`);
  node = (number: number) => this.page.locator(`.stage [data-node="${number}"]`);
  editor = (part = 'kernel') => this.page.getByLabel(`Text of the ${part}`);
  line = (number: number) =>
    this.page.locator('.cm-lineNumbers:visible').getByText(String(number), { exact: true });
  status = () => this.page.locator('footer .status');
  command = () => this.page.locator('.command').innerText();

  // The page is not busy, and stays so while the browser lays it out and it answers to new sizes.
  async settled(): Promise<void> {
    await this.page.waitForFunction(async () => {
      const calm = () =>
        document.querySelector('main')?.ariaBusy === 'false' &&
        document.fonts.status === 'loaded' &&
        location.hash === ''; // it has taken the link
      for (let frames = 0; frames < 3; frames = calm() ? frames + 1 : 0)
        await new Promise(requestAnimationFrame);
      return true;
    });
  }

  async open(fragment = '', file = address): Promise<void> {
    await this.page.goto(file + fragment);
    await this.settled();
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.settled();
  }

  async click(target: Locator): Promise<void> {
    await target.click();
    await this.settled();
  }

  async keys(...names: string[]): Promise<void> {
    for (const name of names) {
      await this.page.keyboard.press(name);
      await this.settled();
    }
  }

  async press(name: string | RegExp): Promise<void> {
    await this.click(this.button(name));
  }

  async show(view: string): Promise<void> {
    await this.click(this.page.getByRole('navigation').getByRole('button', { name: view }));
  }

  async choose(name: string, value: string): Promise<void> {
    await this.field(name).selectOption(value);
    await this.settled();
  }

  async set(name: string, value: string): Promise<void> {
    await this.field(name).fill(value);
    await this.field(name).press('Enter');
    await this.settled();
  }

  async seek(cycle: number): Promise<void> {
    await this.field('Cycle').fill(String(cycle));
    await this.settled();
    await expect(this.counter('Cycle')).toHaveText(cycle.toLocaleString('en-US'));
  }

  async write(text: string, part = 'kernel'): Promise<void> {
    await this.editor(part).press('ControlOrMeta+a');
    await this.page.keyboard.insertText(text);
    await this.settled();
  }

  async download(button: string): Promise<{ name: string; text: string; bytes: Buffer }> {
    const [file] = await Promise.all([
      this.page.waitForEvent('download'),
      this.button(button).click(),
    ]);
    const bytes = fs.readFileSync(await file.path());
    await this.settled();
    return { name: file.suggestedFilename(), text: bytes.toString(), bytes };
  }

  async pick(button: string, files: Parameters<FileChooser['setFiles']>[0]): Promise<void> {
    const [chooser] = await Promise.all([
      this.page.waitForEvent('filechooser'),
      this.button(button).click(),
    ]);
    await chooser.setFiles(files);
    await this.settled();
  }

  async upload(button: string, name: string, buffer: Buffer): Promise<void> {
    await this.pick(button, { name, mimeType: 'text/plain', buffer });
  }

  async openFolder(folder: string): Promise<void> {
    await this.show('Lessons');
    await this.press('Assignments');
    await this.pick('Open a folder', folder);
  }

  // Saves a copy of the page with the assignments, and gives its address.
  async handOut(file: string): Promise<string> {
    await this.press('Assignments');
    fs.writeFileSync(file, (await this.download('Save a copy of the page')).text);
    await this.keys('Escape');
    return pathToFileURL(file).href;
  }

  async typeMatrices(a: string, b: string): Promise<void> {
    await this.press('Values');
    await this.press('Change the numbers');
    await this.page.getByRole('textbox', { name: 'A', exact: true }).fill(a);
    await this.page.getByRole('textbox', { name: 'B', exact: true }).fill(b);
    await this.press('Use these');
  }

  async reportJson(): Promise<string> {
    await this.press('Report');
    const json = await this.page.locator('dialog details pre').textContent();
    await this.keys('Escape');
    return json ?? '';
  }

  async link(): Promise<string> {
    await this.press('Share');
    const link = await this.field('Link to this run').inputValue();
    await this.keys('Escape');
    return link.slice(link.indexOf('#'));
  }
}

// The page starts twice as fast in a tab that has had it before, so a worker keeps one for its tests.
// Every test also fails if the page throws, logs an error or asks the network for anything.
export const test = base.extend<
  { newcomer: Classroom; room: Classroom },
  { kept: { page?: Page } }
>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  kept: [({}, use) => use({}), { scope: 'worker' }],
  page: async ({ browser, kept, hasTouch, viewport, colorScheme }, use) => {
    const newPage = async () => (await browser.newContext()).newPage();
    const page = hasTouch ? await newPage() : (kept.page ??= await newPage());
    if (viewport) await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    await use(page);
    await page.evaluate(() => {
      localStorage.clear();
      Storage.prototype.setItem = () => undefined; // a run may still be playing
    });
    if (hasTouch) await page.context().close();
  },
  newcomer: async ({ page }, use) => {
    const problems: string[] = [];
    const thrown = (error: Error) => problems.push(String(error.stack));
    const logged = (message: ConsoleMessage) =>
      message.type() === 'error' && problems.push(message.text());
    const asked = (request: Request) =>
      /^(blob|data):|ringsim\.html/.test(request.url()) || problems.push(request.url());
    page.on('pageerror', thrown).on('console', logged).on('request', asked);
    const room = new Classroom(page);
    await room.open();
    await use(room);
    page.off('pageerror', thrown).off('console', logged).off('request', asked);
    expect(problems).toEqual([]);
  },
  room: async ({ newcomer }, use) => {
    await newcomer.press('Close the welcome');
    await use(newcomer);
  },
});

export { expect };
