// Saved work and links. The fixtures stay as they are.
import type { Folder } from '../../sim/front/page/src/core/protocol';
import { Classroom, expect, fragmentOf, read, test, writeFolder } from './classroom';

const setup = {
  kernel: 'matmul/cannon',
  machine: 'ring-4',
  options: {},
  parameters: {},
  breakpoints: [],
  race: [],
};

// Gives the browser what an earlier page had stored, and opens the page again.
async function restore(room: Classroom, fixture: string): Promise<void> {
  const stored = JSON.parse(read(`tests/browser/fixtures/${fixture}`)) as object;
  await room.page.evaluate((entries) => {
    for (const [key, value] of entries) localStorage.setItem(key, JSON.stringify(value));
  }, Object.entries(stored));
  await room.reload();
}

test('work survives a reload, a link and a lesson', async ({ room, browser }) => {
  await room.write('reg x\nset x, 1  # first\n');
  const link = await room.link();
  await room.write('reg x\nset x, 2  # second\n');
  await room.set('Nodes', '3');
  await room.reload();
  await expect(room.editor()).toContainText('second');

  await room.open(link);
  await expect(room.editor()).toContainText('first');
  await room.write('reg x\nset x, 3  # third\n');
  await room.press('Lessons');
  await room.press('Exercise');
  await room.reload();
  await room.choose('Example', 'Back to my work');
  await expect(room.editor()).toContainText('second');
  await expect(room.field('Nodes')).toHaveValue('3');
  await room.choose('Example', 'Link 1: my-hyper-systolic.ring');
  await room.press('Delete the link');
  await expect(room.editor()).toContainText('second');
  await room.press('Undo');
  await expect(room.editor()).toContainText('third');

  const stranger = new Classroom(await browser.newPage());
  await stranger.open(link);
  await expect(stranger.editor()).toContainText('first');
  await stranger.page.close();
});

test('two tabs keep each its own run, and share the solved lessons', async ({ room, page }) => {
  await room.press('Lessons');
  const other = new Classroom(await page.context().newPage());
  await other.open();
  await other.press('Exercise');
  await other.write(read('docs/lessons/1-lockstep/solution.ring'));
  await expect(room.field('Lesson')).toContainText('✓ 1.');
  // The other tab saves last, and its storage reaches this one a little later.
  await other.seek(2);
  await expect
    .poll(() => page.evaluate(() => localStorage.getItem('ringsim:place:')))
    .toContain('"cycle":2,');
  await other.page.close();

  // A browser without a screen does not move the focus between tabs.
  await page.evaluate(() => dispatchEvent(new Event('focus')));
  await room.reload();
  await expect(room.field('Kernel')).toHaveValue('lesson-1-example.ring');
  await expect(room.field('Lesson')).toContainText('✓ 1.');
});

test('saved work and links of format 1 stay readable', async ({ room, page }) => {
  await restore(room, 'storage-1.json');
  expect(await room.command()).toBe(
    'ringsim run kept.ring --machine kept.json --nodes 5 --param n=3',
  );
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await expect(page.locator('.breakpoints .breakpoint')).toHaveCount(1);
  await expect(room.region('Verdict')).toContainText('Runs.');

  await room.press('Share');
  await room.set(
    'Link to open',
    `file:///elsewhere/ringsim.html${read('tests/browser/fixtures/link-1.txt')}`,
  );
  await expect(room.editor()).toContainText('größer');
  expect(await room.command()).toBe(
    'ringsim run linked.ring --machine ring-4 --nodes 6 --param n=7',
  );
  await room.press('Lessons');
  await expect(room.field('Lesson')).toContainText('✓ 1.');
});

test('saved work of format 2 opens whole', async ({ room, page }) => {
  await restore(room, 'storage-2.json');
  await expect(room.editor()).toContainText('Half done');
  await expect(room.counter('Cycle')).toHaveText('40');
  const ticked = room.field('Lesson').locator('option', { hasText: '✓' });
  await expect(ticked).toHaveText([/1\. .*earlier/, /6\. .*earlier/, /week-1.*earlier/]);

  await room.choose('Lesson', '6-ceilings');
  await room.press('Exercise');
  await expect(room.chosen('Lesson')).toHaveText(/✓ 6\. .*stride$/);
  await room.choose('Lesson', '✓ Pass it on (week-1) (in an earlier page)');
  await expect(room.editor()).toContainText('# week 1');
  await expect(page.locator('.goals')).toContainText('Solved.');

  await room.choose('Example', 'Back to my work');
  await expect(room.editor()).toContainText('My own product');
  expect(await room.command()).toContain('--in A=A.txt --in B=B.txt');
  await expect(room.status()).toContainText('Proven');

  // Week 2 was in a copy that was handed out. Its answer waits among the user's files.
  await expect(room.field('Kernel')).toContainText('assignment-week-2.ring');
  const folder = test.info().outputPath('week-2');
  const { files } = JSON.parse(
    await page.evaluate(() => localStorage.getItem('ringsim:assignment:week-1') ?? ''),
  ) as Folder;
  await room.openFolder(writeFolder(folder, { ...files, 'README.md': '# Week 2\n' }));
  await room.reload();
  await expect(room.editor()).toContainText('# week 2');
  await expect(room.chosen('Lesson')).toHaveText('✓ Week 2');
});

test('a link keeps the stride and Values, and may end a sentence', async ({ room, browser }) => {
  await room.press('Values');
  await room.show('Network');
  await room.set('Stride', '3');
  const link = await room.link();
  const stranger = new Classroom(await browser.newPage());
  await stranger.open(`${link}).`);
  await expect(stranger.field('Stride')).toHaveValue('3');
  await stranger.show('Ring');
  await expect(stranger.button('Values')).toHaveAttribute('aria-pressed', 'true');
  await stranger.page.close();
});

test('a full store is warned of until it has room, and loses nothing meanwhile', async ({
  room,
  page,
}) => {
  await room.write('reg x  # stored\n');
  const other = new Classroom(await page.context().newPage());
  await other.open();
  await page.evaluate(() => {
    for (let size = 1 << 23, key = 0; size >= 1;) {
      try {
        localStorage.setItem(String(key++), 'x'.repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await room.write('reg x  # typed when the store was full\n');
  await other.show('Race');
  await room.upload('Open a kernel', 'more.ring.txt', Buffer.from('reg y\n'));
  await expect(room.field('Kernel')).toHaveValue('more.ring');
  await expect(page.getByRole('alert')).toContainText('cannot keep your work');
  const warnsOnLeaving = () =>
    page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));
  expect(await warnsOnLeaving()).toBe(true);
  await room.choose('Kernel', 'my-hyper-systolic.ring');
  await expect(room.editor()).toContainText('was full');

  await other.page.evaluate(() => localStorage.removeItem('1'));
  await expect(page.getByRole('alert')).toHaveCount(0);
  expect(await warnsOnLeaving()).toBe(false);
  await other.show('Editor');
  await expect(other.editor()).toContainText('was full');
  await room.press('Delete');
  await expect(other.page.locator('.notices')).toContainText('deleted in another tab');
  await expect(other.field('Kernel')).toHaveValue('examples/hyper-systolic');
  await other.page.close();
});

test('the welcome stays until the visitor turns to something else', async ({ newcomer, page }) => {
  const welcome = page.getByLabel('Welcome', { exact: true });
  await newcomer.reload();
  await expect(welcome).toContainText('Lippert');
  await newcomer.press('Close the welcome');
  await newcomer.reload();
  await expect(welcome).toBeHidden();
});

test('a link of format 2 stays readable, and so does what it leaves in the store', async ({
  room,
  page,
}) => {
  await room.open(read('tests/browser/fixtures/link-2.txt').trim());
  for (const again of [false, true]) {
    if (again) await room.reload();
    await expect(page.locator('.goals')).toContainText('Solved.');
    await expect(room.chosen('Lesson')).toHaveText('Link 1: Kept');
    await expect(room.counter('Cycle')).toHaveText('9');
    expect(await room.command()).toBe('ringsim run kept.ring --machine ring-4 --in x=x.txt');
  }
});

test('a damaged link or store gets a message, and nothing is lost', async ({ room, page }) => {
  const before = await room.command();
  const good = fragmentOf({ format: 1, setup, files: {} });
  const cases: [string, string][] = [
    [good.slice(0, -9), 'damaged'],
    [good.slice(0, 40) + (good[40] === 'A' ? 'B' : 'A') + good.slice(41), 'damaged'],
    ['#work=%%%', 'damaged'],
    ['#other', 'has no "#work=" part'],
    [fragmentOf({ format: 1, setup: { ...setup, options: 7 }, files: {} }), 'damaged'],
    [fragmentOf({ format: 1, setup: { ...setup, kernel: 'x.ring' }, files: {} }), 'lacks a file'],
    [fragmentOf({ format: 3 }), 'needs a later version'],
    [fragmentOf(' '.repeat(5e6)), 'more than 2 MB'],
  ];
  for (const [fragment, message] of cases) {
    await room.open(fragment);
    await expect(page.getByRole('alert')).toContainText(message);
    await room.press('Close the message');
    expect(await room.command()).toBe(before);
  }

  const later = '{"format":3}';
  await page.evaluate((text) => localStorage.setItem('ringsim:work', text), later);
  await room.reload();
  await expect(page.getByRole('alert')).toContainText('saved settings cannot be read');
  expect(await page.evaluate(() => localStorage.getItem('ringsim:work'))).toBe(later);

  await page.evaluate((text) => {
    localStorage.removeItem('ringsim:work');
    localStorage.setItem('ringsim:file:new.ring', text);
  }, later);
  await room.reload();
  await expect(page.getByRole('alert')).toContainText('saved file new.ring cannot be read');
  expect(await page.evaluate(() => localStorage.getItem('ringsim:file:new.ring'))).toBe(later);
});

test('names and source are text, never markup', async ({ room, page }) => {
  const markup = '<marquee>x';
  const [kernel, machine] = [`${markup}.ring`, `${markup}.json`];
  const files = {
    [kernel]: `# ${markup}\nassert 0, "${markup}"\n`,
    [machine]: JSON.stringify({ name: markup, nodes: 4, interconnect: { topology: 'ring' } }),
  };
  const parameters = { [markup]: markup };
  await room.open(
    fragmentOf({
      format: 1,
      view: 'editor',
      setup: { ...setup, kernel, machine, parameters, race: [kernel, kernel] },
      files,
    }),
  );
  await expect(room.region('Verdict')).toContainText(`Does not run. ${markup}`);
  for (const view of ['Editor', 'Race', 'Machine']) {
    await room.press(view);
    await expect(page.locator('main')).toContainText(markup);
    await expect(page.locator('marquee')).toHaveCount(0);
  }
});
