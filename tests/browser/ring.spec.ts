// The ring, and moving through time.
import type { Report } from '../../sim/front/page/src/core/protocol';
import { expect, read, test } from './classroom';

test("it opens on the paper's example, and plays it to the end", async ({ room, page }) => {
  await expect(room.node(1).locator('.chip.a')).toHaveText([
    'A[1,1]',
    'A[2,1]',
    'A[3,1]',
    'A[0,1]',
  ]);
  await expect(page.getByRole('img', { name: 'C: 0 of 16 pieces' })).toBeVisible();
  await room.choose('Speed', '16');
  await room.press('Play');
  await expect(page.locator('.caption')).toContainText('Done: 3 shifts');
  await expect(room.button('Play')).toBeVisible();
  await expect(page.getByRole('img', { name: 'C: 16 of 16 pieces' })).toBeVisible();

  // A macro of the library runs under the line that called it.
  await room.press('Previous shift');
  await expect(page.locator('.current-line')).toContainText('collect');
  await expect(page.locator('.in-library')).toContainText('in lib/');
});

test('steps by cycle, instruction and shift, and back to the same picture', async ({
  room,
  page,
}) => {
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await room.write(read('docs/lessons/4-hyper-systolic/solution.ring'));
  await expect(page.locator('.track span')).toHaveText(['preshift', 'multiply', 'backshift']);
  const shown = () =>
    page.locator('.drawing, .side, .pipeline.panel, .inspector').allTextContents();
  await room.press('Next shift');
  await room.press('Next shift');
  await expect(page.locator('.caption')).toContainText('Shift 2 of 3: 4 words of A by +2');
  await expect(room.node(0).locator('.chip.a').first()).toHaveText('A[2,2]');
  await expect(page.locator('.arrow')).toHaveCount(4);
  await expect(page.locator('.packet')).toHaveCount(0);
  await expect(page.locator('.current-line')).toHaveText('shift A by K');
  await expect(page.locator('.diagram .stall.network').last()).toBeVisible();
  const before = await shown();
  const cycle = await room.counter('Cycle').innerText();
  const instructions = Number(await room.counter('Instructions').innerText());

  await room.press('Next cycle');
  await expect(room.counter('Cycle')).toHaveText(String(Number(cycle) + 1));
  await expect(room.counter('Instructions')).toHaveText(String(instructions + 1));
  await expect(page.locator('.registers .written')).toContainText('B[2,0]');
  await room.click(room.node(3));
  await expect(page.locator('.registers .written')).toContainText('B[1,3]');
  await room.press('Next node');
  await room.press('Next instruction');
  await expect(room.counter('Instructions')).toHaveText(String(instructions + 2));
  await room.press('Previous instruction');
  await room.press('Previous cycle');
  await expect(room.counter('Cycle')).toHaveText(cycle);
  expect(await shown()).toEqual(before);

  await room.press('Previous shift');
  await expect(room.counter('Shifts')).toHaveText('1');
});

test('a step that follows a seek at once starts where the seek ends', async ({ room, page }) => {
  await room.seek(100);
  await page.evaluate(() => {
    for (const key of ['Home', '.', '.']) dispatchEvent(new KeyboardEvent('keydown', { key }));
  });
  await room.settled();
  await expect(room.counter('Cycle')).toHaveText('2');
});

test('a shift in the background has a bar on the link, beside later work', async ({
  room,
  page,
}) => {
  await room.show('Machine');
  await room.write(
    '{"nodes": 4, "interconnect": {"topology": "ring", "overlap": true}}',
    'machine',
  );
  await room.show('Ring');
  await room.write(
    'format 2\narray m[10]\nreg x[20]\nstore m, 0\nstart shift m by 1\nset x, 1\nwait\n',
  );
  const { shifts } = JSON.parse(await room.reportJson()) as Report;
  await room.press('To the end');
  const cyclesOf = async (bar: string) => {
    const title = await page.locator(`.bars [title^="${bar}:"]`).first().getAttribute('title');
    const [first = NaN, last = NaN] = title?.match(/\d+/g)?.map(Number) ?? [];
    return { first, last };
  };
  await expect(page.locator('.bars .apart')).toHaveText('link');
  const [link, work] = [await cyclesOf('link'), await cyclesOf('arithmetic')];
  // The instruction that starts the shift has the first cycle.
  expect(link.last + 1 - (await cyclesOf('shift')).first).toBe(shifts.cycles);
  expect(work.first).toBeGreaterThanOrEqual(link.first);
  expect(work.last).toBeLessThan(link.last);
  await room.show('Editor');
  await expect(page.locator('[data-counter="Link hidden"] b')).toHaveText(
    `${((100 * shifts.hidden) / shifts.cycles).toFixed(1)} %`,
  );
});

test('pieces travel during a shift, unless motion is to be reduced', async ({ room, page }) => {
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await room.keys('Shift+ArrowRight', 'Shift+ArrowRight');
  const end = Number(await room.counter('Cycle').innerText());
  const placeAt = async (early: number) => {
    await room.seek(end - early);
    return page.locator('.packet').first().getAttribute('style');
  };
  expect(await placeAt(40)).not.toBe(await placeAt(10));
  await expect(page.locator('.packet').first()).toHaveText('A[*,2]');
  await page.emulateMedia({ reducedMotion: 'reduce' });
  expect(await placeAt(40)).toBe(await placeAt(10));
});

test("Cannon's masked rows dim, on a grid or on the ring", async ({ room, page }) => {
  await room.choose('Example', 'Cannon on a grid');
  // The `where` has ended by this cycle, but its shift is still under way.
  await room.seek(16);
  await expect(page.locator('.node.masked > b')).toHaveText(
    [0, 1, 2, 3, 4, 5, 6, 7].map((node) => `node ${node} masked`),
  );
  await expect(page.locator('.packet')).toHaveCount(8);
  const left = async (node: number) => (await room.node(node).boundingBox())?.x;
  expect(await left(4)).toBe(await left(0));
  await room.click(room.region('The ring').getByRole('button', { name: 'Ring' }));
  expect(await left(4)).not.toBe(await left(0));
});

test('16 nodes keep their labels, and 128 get an overview', async ({ room, page }) => {
  await room.choose('Example', '16 nodes on a switch');
  await expect(room.node(12).locator('.chip.a')).toHaveText('A[*,12]');
  const boxes = await page
    .locator('.node')
    .evaluateAll((nodes) => nodes.map((node) => node.getBoundingClientRect()));
  const overlap = (a: DOMRect, b: DOMRect) =>
    a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  expect(boxes.filter((a) => boxes.some((b) => overlap(a, b)))).toEqual([]);

  await room.choose('Example', '128-node APE100');
  await expect(page.locator('[data-detail=tiles] .node')).toHaveCount(128);
  await room.press('Next shift');
  await expect(page.locator('.arrow')).toHaveCount(128);
});

test('a long run leaves the page alive, and Stop ends it', async ({ room, page }) => {
  const activity = page.locator('.activity');
  await room.editor().press('ControlOrMeta+a');
  await page.keyboard.insertText('reg x[100]\nfor i in 0..99000000\n  add x, x, 1\nend\n');
  await expect(room.status()).toContainText('Checking');
  await room.button('Editor').click();
  await expect(room.region('Verdict')).toBeVisible();
  await room.button('Stop').click();
  await expect(activity).toBeEmpty();
  await expect(room.status()).toContainText('Stopped');
  await room.button('Run again').click();
  await expect(room.status()).toContainText('Checking');

  // This one opens at once, but takes long to get to its end.
  await room.editor().press('ControlOrMeta+a');
  await page.keyboard.insertText(
    'array m[100000]\nstore m, 1\nfor i in 0..40000\n  shift m by 1\nend\n',
  );
  await room.button('To the end').click();
  await expect(activity).toContainText('Running: cycle');
  await page.keyboard.press('Escape');
  await expect(activity).toBeEmpty();
  await expect(page.locator('.caption')).toContainText(/Shift \d+ of 40000/);

  await room.choose('Example', "The paper's 4×4");
  await expect(room.status()).toContainText('Proven');
});

test('a shift whose length changes is told with each length', async ({ room, page }) => {
  await room.write(
    'format 2\narray m[3]\nreg x[3]\nstore m, x\nfor i in 0..3\n  shift m[i..3] by 1\nend\n',
  );
  for (const words of ['3 words', '2 words']) {
    await room.press('Next shift');
    await expect(page.locator('.caption')).toContainText(`${words} of m by +1`);
  }
});

test('on a plain ring, no arrow or piece crosses the middle', async ({ room, page }) => {
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await room.press('Next shift');
  await room.press('Next shift');
  await expect(page.locator('.caption')).toContainText('A by +2');
  await room.seek(Number(await room.counter('Cycle').innerText()) - 20);
  await expect(page.locator('.arrow')).toHaveCount(4);
  await expect(page.locator('.packet')).toHaveCount(4);
  const farthest = await page.evaluate(() => {
    const points = (path: SVGPathElement, count: number) =>
      Array.from({ length: count + 1 }, (_, i) =>
        path.getPointAtLength((path.getTotalLength() * i) / count),
      );
    const track = [...document.querySelectorAll<SVGPathElement>('.ring-track')].flatMap((path) =>
      points(path, 1000),
    );
    const arrows = [...document.querySelectorAll<SVGPathElement>('.arrow path')].flatMap((path) =>
      points(path, 10),
    );
    const packets = [...document.querySelectorAll<HTMLElement>('.packet')].map(({ style }) => {
      const [x = 0, y = 0] = style.translate.match(/[\d.]+(?=px)/g)?.map(Number) ?? [];
      return { x, y };
    });
    return [arrows, packets].map((all) =>
      Math.max(...all.map((a) => Math.min(...track.map((b) => Math.hypot(a.x - b.x, a.y - b.y))))),
    );
  });
  for (const distance of farthest) expect(distance).toBeLessThan(3);
});

test('an example that cannot take a size offers the kernel that can', async ({ room }) => {
  await room.set('Size', '8');
  await expect(room.region('The ring')).toContainText('single numbers');
  await room.press(/^Use matmul\/hyper-systolic/);
  await expect(room.status()).toContainText('Proven');
  await expect(room.field('Size')).toHaveValue('8');
});

test('the key speaks of sums only where there are some', async ({ room }) => {
  await expect(room.region('The ring')).toContainText('sum for C');
  await room.choose('Kernel', 'sort/odd-even');
  await expect(room.region('The ring')).toContainText('result y');
  await expect(room.region('The ring')).not.toContainText('sum');
});
