// Saved work and links. The fixtures stay as they are.
import { Classroom, expect, fragmentOf, read, test } from './classroom';

const setup = {
  kernel: 'matmul/cannon',
  machine: 'ring-4',
  options: {},
  parameters: {},
  breakpoints: [],
  race: [],
};

test('work survives a reload, a link and a lesson', async ({ room, browser }) => {
  await room.write('reg x\nset x, 1  # first\n');
  const link = await room.link();
  await room.write('reg x\nset x, 2  # second\n');
  await room.set('Nodes', '3');
  await room.reload();
  await expect(room.editor()).toContainText('second');

  await room.open(link);
  await expect(room.editor()).toContainText('first');
  await expect(room.field('Kernel')).toHaveValue('my-hyper-systolic-2.ring');
  await room.press('Lessons');
  await room.press('Exercise');
  await room.reload();
  await room.choose('Example', 'Back to my work');
  await expect(room.editor()).toContainText('second');
  await expect(room.field('Nodes')).toHaveValue('3');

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
    .poll(() => page.evaluate(() => localStorage.getItem('ringsim:work')))
    .toContain('"cycle":2,');
  await other.page.close();

  // A browser without a screen does not move the focus between tabs.
  await page.evaluate(() => dispatchEvent(new Event('focus')));
  await room.reload();
  await expect(room.field('Kernel')).toHaveValue('lesson-1-example.ring');
  await expect(room.field('Lesson')).toContainText('✓ 1.');
});

test('saved work and links of format 1 stay readable', async ({ room, page }) => {
  const stored = JSON.parse(read('tests/browser/fixtures/storage-1.json')) as object;
  await page.evaluate((entries) => {
    for (const [key, value] of entries) localStorage.setItem(key, JSON.stringify(value));
  }, Object.entries(stored));
  await room.reload();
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

test('a link of format 2 stays readable, and so does what it leaves in the store', async ({
  room,
  page,
}) => {
  await room.open(read('tests/browser/fixtures/link-2.txt').trim());
  for (const again of [false, true]) {
    if (again) await room.reload();
    await expect(page.locator('.goals')).toContainText('Solved.');
    await expect(room.field('Lesson')).toHaveValue('assignment-kept');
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
  expect(await page.evaluate(() => localStorage.getItem('ringsim:unread-work'))).toBe(later);

  await page.evaluate((text) => localStorage.setItem('ringsim:file:new.ring', text), later);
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
