// The race and the machine view, against the program's numbers.
import type { Report } from '../../sim/front/page/src/core/protocol';
import { expect, native, test } from './classroom';

const json = (command: string): unknown => JSON.parse(native(`${command} --format json`));

test('the race has the numbers of `ringsim compare`, on one clock', async ({ room, page }) => {
  await room.press('Race');
  await room.press(/try 16/);
  const { runs } = json(await room.command()) as { runs: Report[] };
  const figures = (name: string) => page.locator(`.lane [data-counter="${name}"] b`);
  await room.seek(20_000);
  await expect(figures('Cycles')).toHaveText(['20,000', '20,000', '20,000']);
  await expect(page.locator('.lane .badge')).toHaveCount(0);

  await room.press('To the end');
  await expect(figures('Shifts')).toHaveText(runs.map(({ shifts }) => String(shifts.count)));
  await expect(room.region('Lane 1').locator('.counter').first()).toContainText('Matrices moved');
  await expect(figures('Matrices moved')).toHaveText(
    runs.map(({ shifts }) => shifts.matrices?.toFixed(1) ?? ''),
  );
  const conclusion = (await page.locator('.conclusion').innerText()).replace(/\s+/g, ' ');
  expect(conclusion).toMatch(/^hyper-systolic is fastest\. .*cycles on .*may change the order/);
  expect(native(await room.command()).replace(/\s+/g, ' ')).toContain(
    conclusion.slice(0, conclusion.indexOf(' These are')),
  );
  await expect(figures('Cycles')).toHaveText(
    runs.map(({ cycles }) => cycles.toLocaleString('en-US')),
  );
  await expect(figures('Efficiency')).toHaveText(
    runs.map(({ efficiency }) => `${(100 * efficiency.of_peak).toFixed(1)} %`),
  );
  await expect(room.region('Lane 2')).toContainText('fastest');

  await expect(room.region('Lane 3').locator('[data-node="15"]')).toHaveText('15');

  // "Try 16" has left a run that suits the Ring view too.
  await room.show('Ring');
  await expect(room.status()).toContainText('Proven');
  await room.show('Race');

  await room.click(page.getByText('More', { exact: true }));
  await room.choose('Transpose', 'a');
  await expect(room.region('Lane 3')).toContainText('works on a grid');
  expect((json(await room.command()) as { runs: Report[] }).runs).toHaveLength(2);

  await room.choose('Kernel 3', '');
  await expect(figures('Shifts')).toHaveCount(2);
});

test('the machine view shows C(a), the bases and the scaling', async ({ room, page }) => {
  const chart = (name: string) => page.getByRole('img', { name });
  await room.choose('Machine', 'cluster-16');
  await room.press('Machine');
  await expect(room.region('Bases')).toContainText('+4 ×3');
  await expect(chart('shifts against nodes p')).toHaveAccessibleName(
    / systolic at 64: 63, hyper-systolic at 64: 15,/,
  );
  await expect(chart('matrices moved against nodes p')).toBeVisible();
  await expect(chart('% of peak against nodes p')).toBeVisible();
  await expect(room.region('Scaling')).toContainText(/Fastest: .* at p = /);
  await room.press('Against size n');
  await expect(chart('% of peak against size n')).toBeVisible();

  await room.write('{"nodes": 6, "interconect": {}}', 'machine');
  await expect(room.region('Cost of a shift')).toContainText("did you mean 'interconnect'");
  await expect(page.locator('.cm-lintRange-error')).toBeVisible();
  await room.write('{"nodes": 6, "interconnect": {"topology": "ring"}}', 'machine');
  await expect(chart('C(a) for each stride from 0: 0, 1, 2, 3, 2, 1')).toBeVisible();

  await room.write(
    '{"nodes": 6, "node": {"memory_words": 2}, "interconnect": {"topology": "ring"}}',
    'machine',
  );
  await expect(room.region('Scaling')).toContainText('No shifts to plot');
  await room.press('Why?');
  await expect(page.getByRole('dialog')).toContainText('words of memory');
  await room.keys('Escape');
  await room.press('Editor');
  await expect(room.region('Verdict')).toContainText('Does not run. examples/hyper-systolic needs');
  await room.press('Machine');

  await room.choose('Machine', 'ape100-q1');
  await room.press('Searched');
  const { cost, a } = json('ringsim bases --machine ape100-q1 --for matmul') as {
    cost: number;
    a: number[];
  };
  await expect(room.region('Bases')).toContainText(`${Number(cost.toFixed(2))}; proven least`);
  await room.press('Watch it run');
  expect(await room.command()).toContain(`--param a=${a.join(',')}`);
  await expect(room.status()).toContainText('Proven');
});

test("a kernel's notes stand in the race and in the verdict", async ({ room }) => {
  await room.write(`${native('ringsim show examples/systolic')}note "it has ", p, " slots"\n`);
  await room.show('Editor');
  await expect(room.region('Verdict')).toContainText('it has 4 slots');
  await room.show('Race');
  await expect(room.region('Lane 3')).toContainText('it has 4 slots');
});

test('what would help most is what `--what-if` says', async ({ room }) => {
  await room.choose('Example', '16 nodes, 6×6 blocks');
  await room.show('Machine');
  const { what_if: trials } = json(`${await room.command()} --timing-only --what-if`) as {
    what_if: { options: string[]; cycles: number }[];
  };
  expect(trials.length).toBeGreaterThan(5);
  await expect(room.region('What if').locator('tbody tr')).toContainText(
    trials.map(({ options, cycles }) => `${options.join(' ')} ${cycles.toLocaleString('en-US')}`),
  );
});
