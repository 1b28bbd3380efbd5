// Who can use the page: a newcomer, by keyboard, in both themes, on a projector, a tablet and a
// phone.
import { AxeBuilder } from '@axe-core/playwright';
import fs from 'node:fs';
import { expect, pageFile, read, test } from './classroom';

const views = ['Ring', 'Editor', 'Race', 'Machine', 'Network', 'Lessons'];

test('it is one file of at most 4 MB, with the notices of its libraries', async ({
  room,
  page,
}) => {
  expect(fs.statSync(pageFile).size).toBeLessThanOrEqual(4_000_000);
  const { dependencies } = JSON.parse(read('sim/front/page/package.json')) as {
    dependencies: object;
  };
  await room.press('Keys and licences');
  const names = await page.locator('dialog summary').allTextContents();
  expect(names).toEqual(
    expect.arrayContaining([
      ...Object.keys(dependencies),
      'd3-scale',
      'Emscripten',
      'fmt',
      'Highway',
    ]),
  );
  await expect(page.locator('dialog details', { hasText: '@codemirror/view' })).toContainText(
    'Permission is hereby granted',
  );
});

test('it works by keyboard', async ({ room, page }) => {
  await room.keys('ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowLeft');
  await expect(room.counter('Instructions')).toHaveText('2');
  // Counters that grew with their counts would make the row wrap during a run.
  const counters = page.locator('.transport .counters');
  const before = await counters.boundingBox();
  await room.keys('End', 'Shift+ArrowLeft', 'Shift+ArrowLeft', ']');
  await expect(room.counter('Shifts')).toHaveText('2');
  await expect(room.region('Chosen node')).toContainText('Node 1');
  expect(await counters.boundingBox()).toEqual(before);
  await expect(room.region('The ring')).toContainText('Click a node');
  await room.keys('Home', '.', '.', ',');
  await expect(room.counter('Cycle')).toHaveText('1');
  await room.press('Ring');
  await room.keys('-', '-', 'Space');
  await expect(room.field('Speed')).toHaveValue('0.25');
  await expect(room.button('Pause')).toBeVisible();
  await room.keys('Escape', '2');
  await expect(room.button('Play')).toBeVisible();

  // Tab leads into the editor and indents there. After Escape it leads out again.
  await room.button('Save the kernel').focus();
  await room.keys('Tab', 'F9');
  await expect(page.locator('.breakpoints .breakpoint')).toHaveCount(1);
  await room.keys('Tab');
  expect(await page.locator('.cm-line').first().textContent()).toMatch(/^ {2}#/);
  await page.keyboard.press('Escape');
  await room.keys('Tab', 'Enter');
  await expect(page.getByRole('dialog')).toContainText('shift');
});

for (const [device, colorScheme, viewport] of [
  ['projector', 'light', { width: 1280, height: 720 }],
  ['tablet', 'dark', { width: 768, height: 1024 }],
] as const) {
  test.describe(device, () => {
    test.use({ viewport, colorScheme, hasTouch: device === 'tablet' });

    test(`every view fits, and is accessible in ${colorScheme} colours`, async ({ room, page }) => {
      await expect(page.locator('html')).toHaveCSS('color-scheme', colorScheme);
      for (const view of views) {
        await room.show(view);
        const { width, height } = await page.evaluate(() => ({
          width: document.documentElement.scrollWidth,
          height: document.documentElement.scrollHeight,
        }));
        expect(width, view).toBe(viewport.width);
        if (device === 'projector') expect(height, view).toBe(viewport.height);
        const { violations } = await new AxeBuilder({ page })
          .setLegacyMode()
          .withTags(['wcag2a', 'wcag2aa'])
          .analyze();
        expect(
          violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${view}, ${id}: ${html}`)),
        ).toEqual([]);
      }
      await room.press('Light or dark');
      await expect(page.locator('html')).not.toHaveCSS('color-scheme', colorScheme);
    });
  });
}

test('on a phone, the rings have room, the picture stays in place and Play in reach', async ({
  room,
  page,
}) => {
  await page.setViewportSize({ width: 375, height: 667 });
  await room.press('Race');
  const box = await room.region('Lane 1').locator('.drawing').boundingBox();
  expect(Math.min(box?.width ?? 0, box?.height ?? 0)).toBeGreaterThan(250);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);

  await room.show('Ring');
  await room.choose('Example', 'Cannon on a grid');
  const place = () => page.locator('.stage .drawing').boundingBox();
  const before = await place();
  await room.seek(16);
  await expect(page.locator('.caption')).toContainText('masked');
  expect((await place())?.height).toBe(before?.height);
  await room.show('Race');
  await expect(room.button('Play')).toBeInViewport();
});

test('a first visit is told what it sees, and offered lesson 1', async ({
  newcomer: room,
  page,
}) => {
  await expect(room.field('Kernel')).toHaveValue('examples/hyper-systolic');
  const hidden = await page
    .locator('.cm-scroller')
    .first()
    .evaluate((text) => [
      text.scrollWidth - text.clientWidth,
      text.scrollHeight - text.clientHeight,
    ]);
  expect(hidden).toEqual([0, 0]);
  await expect(page.getByLabel('Welcome', { exact: true })).toContainText('C = A·B');
  await room.press('Start with lesson 1');
  await expect(room.region('Lesson')).toContainText('Lockstep and masks');
  await room.press('Ring');
  await expect(page.getByLabel('Welcome', { exact: true })).toBeHidden();
});
