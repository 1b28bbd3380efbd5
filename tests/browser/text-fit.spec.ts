// No text is cut, or lies over another: it fits, or ends in "…" and shows whole on hover or tap.
import { entryText, wordsText } from '../../sim/front/page/src/ui/numbers';
import { expect, test, type Classroom } from './classroom';

// Runs in the page. A text that scrolls out of sight is not cut.
function findFaults(): string[] {
  const faults = new Set<string>();
  const seen: { node: Node; text: string; box: DOMRect; layer: Element | null }[] = [];
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const [text, parent] = [node.textContent?.trim(), node.parentElement];
    if (!text || !parent?.checkVisibility({ visibilityProperty: true })) continue;
    if (parent.closest('.cm-editor, option, title')) continue;
    range.selectNodeContents(node);
    // The box of a line is higher than its letters.
    const spare = 0.3 * parseFloat(getComputedStyle(parent).fontSize);
    for (const line of range.getClientRects()) {
      let { left, right } = line;
      let [top, bottom] = [line.top + spare, line.bottom - spare];
      for (let outer: Element | null = parent; outer; outer = outer.parentElement) {
        const { overflowX, overflowY, textOverflow, display } = getComputedStyle(outer);
        const bounds = outer.matches('.chip, .node:has(.chip)');
        if (overflowX === 'visible' && !bounds) continue;
        const box = outer.getBoundingClientRect();
        const shortens = textOverflow === 'ellipsis' && !/flex|grid/.test(display);
        const across = left < box.left - 1 || (right > box.right + 1 && !shortens);
        const down = top < box.top - 1 || (bottom > box.bottom + 1 && !shortens);
        // The name of a node stands on its card's edge.
        if (parent.matches('.node > b') && outer.matches('.node')) continue;
        if ((across && overflowX !== 'auto') || (down && overflowY !== 'auto'))
          faults.add(`“${text}” is cut by .${outer.getAttribute('class') ?? outer.localName}`);
        // What is too narrow for one letter and the dots shows a part of a letter.
        if (shortens && right > box.right + 1 && box.width < 4.5 * spare)
          faults.add(`“${text}” has no room for its dots`);
        [left, right] = [Math.max(left, box.left), Math.min(right, box.right)];
        [top, bottom] = [Math.max(top, box.top), Math.min(bottom, box.bottom)];
        if (left >= right || top >= bottom) break;
      }
      // These lie over other things by design.
      const layer = parent.closest('.packet, .transport, .in-library, .notices');
      if (left < right && top < bottom)
        seen.push({ node, text, box: new DOMRect(left, top, right - left, bottom - top), layer });
    }
  }
  for (const [i, { node, text, box, layer }] of seen.entries()) {
    for (const other of seen.slice(i + 1)) {
      const across = Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left);
      const down = Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top);
      if (across > 1 && down > 0 && layer === other.layer && node !== other.node)
        faults.add(`“${text}” runs into “${other.text}”`);
    }
  }
  if (document.documentElement.scrollWidth > innerWidth) faults.add('the page is too wide');
  return [...faults].slice(0, 5);
}

const desk = { width: 1280, height: 720 };
const phone = { width: 375, height: 667 };

// A new size or a switch to values draws everything anew, so each is done as seldom as it can be.
async function atBothSizes(room: Classroom, where: string, modes = ['']): Promise<void> {
  const other = room.page.viewportSize()?.width === desk.width ? phone : desk;
  for (const resize of [false, true]) {
    if (resize) await room.page.setViewportSize(other);
    for (const mode of resize ? [...modes].reverse() : modes) {
      if (mode) await room.button(mode).dispatchEvent('click');
      await room.settled();
      const width = room.page.viewportSize()?.width ?? 0;
      expect
        .soft(await room.page.evaluate(findFaults), `${where} ${mode}, ${width} wide`)
        .toEqual([]);
    }
  }
}

test('the search finds a text that is cut, and one that lies over another', async ({
  room,
  page,
}) => {
  await page.addStyleTag({ content: '.chip > span { width: 20px; text-overflow: clip }' });
  expect((await page.evaluate(findFaults))[0]).toMatch(/“A\[0,0]” is cut/);
  await room.reload();
  await page.addStyleTag({ content: '.counters .counter + .counter { margin-left: -40px }' });
  expect((await page.evaluate(findFaults))[0]).toContain('runs into');
});

for (const machine of ['ring-4', 'cluster-16']) {
  test(`no text is cut in any built-in problem on ${machine}`, async ({ room, page }) => {
    const kernels = await room
      .field('Kernel')
      .locator('option')
      .evaluateAll((options) => options.map((option) => option.getAttribute('value') ?? ''));
    const oneEach = new Map(kernels.map((kernel) => [kernel.split('/')[0], kernel]));
    oneEach.delete('examples');
    expect(oneEach.size).toBeGreaterThan(10);
    await room.choose('Machine', machine);
    for (const kernel of oneEach.values()) {
      await room.choose('Kernel', kernel);
      // Late in the run, where inputs, partial results and results are all there.
      await room.seek(Math.floor(0.8 * Number(await room.field('Cycle').getAttribute('max'))));
      await expect(page.locator('.stage .node').first(), kernel).toBeVisible();
      await atBothSizes(room, kernel, ['Labels', 'Values']);
    }
  });
}

test('no text is cut in any view', async ({ room }) => {
  for (const example of ["The paper's 4×4", 'Cannon on a grid']) {
    await room.choose('Example', example);
    for (const view of ['Editor', 'Race', 'Machine', 'Network']) {
      await room.show(view);
      await atBothSizes(room, `${example}, ${view}`);
    }
  }
  await room.show('Lessons');
  await atBothSizes(room, 'Lessons');
});

test('a rounded number keeps its sign and its size, and never passes for a whole one', () => {
  const texts = (room: number) =>
    [-0.5872, 11090, 1234567, 2.00001, 1234.5, -1.2e-7, 1e12].map((value) =>
      entryText([Math.fround(value)], room),
    );
  expect(texts(8)).toEqual(['-0.5872', '11090', '1234567', '2.00001', '1234.5', '-1.2e-7', '1e12']);
  expect(texts(5)).toEqual(['-0.59', '11090', '1.2e6', '2.000', '1.2e3', '-1e-7', '1e12']);
  expect(wordsText([1, -2, 3, 4], 8)).toBe('1 -2 3 4');
  expect(wordsText([10, -20, 30, 40], 8)).toBe('10 -20 …');
});

test.describe('by touch', () => {
  test.use({ hasTouch: true });

  test('typed numbers are shown whole, or are whole on a tap', async ({ room, page }) => {
    const a = '-0.5872 11090 1234567 -0.123456\n'.repeat(4);
    await room.typeMatrices(a, '1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n');
    await room.press('To the end');
    const firstOfC = (node: number) => room.node(node).locator('.chip.c').first();
    for (const [node, text] of ['-0.5872', '11090', '1234567', '-0.1235'].entries())
      await expect(firstOfC(node)).toHaveText(text);
    await expect(room.button('C[0,2]')).toHaveText('1234567');
    await firstOfC(3).tap();
    await expect(page.getByRole('tooltip')).toContainText('= -0.123456');
    await room.press('C[0,0]');
    await atBothSizes(room, 'typed numbers');
  });
});
