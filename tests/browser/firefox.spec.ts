// A short visit in the system's Firefox, or the one in $FIREFOX. Playwright drives only its own build
// of Firefox, so Puppeteer does this one, over WebDriver BiDi.
import { expect, test } from '@playwright/test';
import { execSync } from 'node:child_process';
import puppeteer from 'puppeteer-core';
import { address, fragmentOf, read } from './classroom';

test('in Firefox a run is proven and plays, a lesson is solved, and the network is drawn', async () => {
  const executablePath =
    process.env.FIREFOX ??
    execSync('command -v firefox-esr || command -v firefox').toString().trim();
  const browser = await puppeteer.launch({ browser: 'firefox', executablePath, timeout: 0 });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(0); // the test has its own
    const errors: unknown[] = [];
    page.on('pageerror', (error) => errors.push(error));
    const textOf = (selector: string) =>
      expect.poll(() =>
        page.evaluate((wanted) => document.querySelector(wanted)?.textContent ?? '', selector),
      );
    await page.setViewport({ width: 1280, height: 720 });
    await page.goto(address);
    await textOf('.status').toContain('Proven');
    await textOf('.caption').toContain('ready');
    await page.keyboard.press('End');
    await textOf('.caption').toContain('Done: 3 shifts');

    const setup = {
      kernel: 'mine.ring',
      machine: 'ring-4',
      options: { block: '1' },
      parameters: {},
      breakpoints: [],
      race: [],
    };
    const files = { 'mine.ring': read('docs/lessons/3-systolic/solution.ring') };
    const link = fragmentOf({
      format: 2,
      view: 'lessons',
      lesson: '3-systolic',
      part: 'exercise',
      setup,
      files,
    });
    await page.evaluate((fragment) => void (location.hash = fragment), link);
    await textOf('.goals').toContain('Solved.');

    await page.keyboard.press('5');
    await textOf('.caption').toContain('C(1) = 1');
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
});
