// Editing a kernel: errors, the proof, breakpoints, and files.
import { expect, native, read, test } from './classroom';

const right = read('docs/lessons/2-skew/solution.ring');

test('errors and the verdict of the proof point at their lines', async ({ room, page }) => {
  const marked = page.locator('.cm-line:has(.cm-lintRange-error)');
  await room.choose('Kernel', 'matmul/systolic');
  await room.press('Editor');
  await room.write(right.replace('madd', 'mad'));
  await expect(room.field('Kernel')).toHaveValue('my-systolic.ring');
  await expect(page.locator('.token-keyword').first()).toHaveText('format');
  await expect(room.region('Verdict')).toContainText("did you mean 'madd'");
  await expect(marked).toHaveText('mad c, a, b, c');
  await expect(page.locator('.node')).toHaveCount(0);

  await room.write(right.replace('store C, 0', ''));
  await expect(marked).toHaveText('load c, C[l]');
  await room.press('To the end');
  await expect(page.locator('.caption')).toContainText('The run ends here');

  await room.write(right.replace('by 1', 'by -1'));
  await expect(room.region('Verdict')).toContainText('Disproved. C[0,0] lacks A[0,1]·B[1,0]');
  await expect(marked).toHaveText(['shift A by -1', 'madd c, a, b, c']);
  await room.press('Show that moment');
  await expect(page.locator('.current-line')).toHaveText('madd c, a, b, c');
  await expect(room.counter('Shifts')).toHaveText('1');
  await expect(page.locator('.node.blamed')).toHaveCount(1);
  await expect(page.locator('.chip.blamed')).toContainText([/^A\[\d,\d]/, /^B\[\d,\d]/]);
  await expect(page.locator('.caption')).toContainText(/Node \d multiplies A\[.*] by B\[/);

  // The example's Block does not stand in the way of a kernel without a problem, and comes back.
  await room.write('reg x\nset x, 1\n');
  await expect(room.region('Verdict')).toContainText('Runs.');
  await expect(room.field('Block')).toBeHidden();
  expect(await room.command()).toBe('ringsim run my-systolic.ring --machine ring-4');

  await room.write(right);
  await expect(room.region('Verdict')).toContainText('Proven.');
  await expect(marked).toHaveCount(0);
  await expect(room.field('Block')).toHaveValue('1');

  await room.press('Reference');
  for (const form of ['move d, a', 'unroll i in FROM..TO', 'ceil_log2', 'lib/blocks.ring'])
    await expect(page.getByRole('dialog')).toContainText(form);
  await page.getByRole('dialog').getByText('Expressions', { exact: true }).scrollIntoViewIfNeeded();
  await room.press('Close');
});

test('a breakpoint stops the run each time, and moves with its line', async ({ room, page }) => {
  await room.press('Editor');

  await room.write(right);
  await expect(room.field('K')).toHaveCount(0);
  expect(await room.command()).not.toContain('K=');
  await room.click(room.line(11));
  await room.editor().press('ControlOrMeta+Home');
  await room.keys('Enter');
  await room.choose('Speed', '16');
  await room.press('Play');
  await expect(page.locator('.caption')).toContainText('breakpointShift 1 of 3');
  await expect(page.locator('.current-line')).toHaveText('shift A by 1');
  await room.press('Run to the next breakpoint');
  await expect(page.locator('.caption')).toContainText('breakpointShift 2 of 3');

  await room.reload();
  await expect(page.locator('.caption')).toContainText('Shift 2 of 3');
  await room.press('Run to the next breakpoint');
  await expect(page.locator('.caption')).toContainText('breakpointShift 3 of 3');
});

test('a kernel is saved, opened, deleted and brought back', async ({ room, page }) => {
  await room.editor().press('ControlOrMeta+Home');
  await page.keyboard.type('# mine\n');
  await room.settled();
  const text = `# mine\n${native('ringsim show examples/hyper-systolic')}`;
  expect(await room.download('Save the kernel')).toMatchObject({
    name: 'my-hyper-systolic.ring',
    text,
  });

  const utf16 = Buffer.from(`\ufeff${right.replaceAll('\n', '\r\n')}`, 'utf16le');
  await room.upload('Open a kernel', 'my-hyper-systolic.ring', utf16);
  await expect(room.field('Kernel')).toHaveValue('my-hyper-systolic-2.ring');
  await expect(room.status()).toContainText('Proven');
  await room.upload('Open a kernel', 'picture.ring', Buffer.from([137, 80, 0, 0]));
  await expect(page.getByRole('alert')).toContainText('picture.ring cannot be opened');

  await room.choose('Kernel', 'my-hyper-systolic.ring');
  await room.press('Delete');
  await expect(room.field('Kernel')).not.toContainText('my-hyper-systolic.ring');
  await room.press('Undo');
  expect((await room.download('Save the kernel')).text).toBe(text);
});

test('a called kernel runs under its `call`, and is shown by name', async ({ room, page }) => {
  await room.choose('Kernel', 'chain/systolic');
  await expect(page.locator('.token-keyword', { hasText: 'call' })).toHaveCount(2);
  await room.press('Next shift');
  await expect(page.locator('.current-line')).toHaveText(/^call .* A, B, T$/);
  await expect(page.locator('.in-library')).toContainText('in the kernel systolic: ');
  await expect(page.locator('.caption')).toContainText('systolic.multiply');
});

test('stepping and the listing use the words of the source', async ({ room }) => {
  await room.write('reg hops, back\nsub back, back, hops\nwhere back > hops\nend\n');
  await room.press('Next instruction');
  await expect(room.region('Pipeline')).toContainText('sub back, back, hops');
  await room.press('Editor');
  await room.press('Listing');
  await expect(room.page.getByRole('dialog')).toContainText(
    /sub back, back, hops[^]*where back > hops/,
  );
});
