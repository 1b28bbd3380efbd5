// A user's own problem, the fields of the options, and what a verdict says beside right or wrong.
import fs from 'node:fs';
import { Classroom, expect, native, read, test } from './classroom';

const problem = `format 1
size n = p
input u[n]
output total[n]
total[i] = sum(j in 0..n, u[j])
layout one
  U[1] holds u[node]
  T[1] holds total[node]
end
`;
const kernel = `format 2
problem sums
layout one
reg x, sum
for step in 0..p
  load x, U
  add sum, sum, x
  shift U by 1
end
store T, sum
`;

test('a problem is opened, mended, proven and shared', async ({ room, page, browser }, info) => {
  await room.press('Editor');
  await room.upload('Open a kernel', 'sums.ring', Buffer.from(kernel));
  await expect(room.region('Verdict')).toContainText("Unknown problem 'sums'");
  await room.upload('Open a kernel', 'sums.problem', Buffer.from(problem.replace('u[j]', 'v[j]')));
  await room.press('Go to line 5 of the problem');
  await expect(page.locator('.cm-line:has(.cm-lintRange-error):visible')).toContainText('v[j]');
  await expect(page.locator('.token-keyword:visible')).toContainText(['size', 'output', 'holds']);

  await room.write(problem, 'problem');
  await expect(room.region('Verdict')).toContainText('Proven. Each entry of total');
  await expect(room.node(2)).toContainText('u[2]');
  await expect(page.locator('[data-counter="Of peak"] b')).toHaveText('–');
  await expect(room.status()).not.toContainText('%');
  fs.mkdirSync(info.outputDir, { recursive: true });
  fs.writeFileSync(info.outputPath('sums.ring'), kernel);
  fs.writeFileSync(info.outputPath('sums.problem'), (await room.download('Save the problem')).text);
  expect(await room.reportJson()).toBe(
    native(`${await room.command()} --format json`, info.outputDir),
  );

  // The link's problem meets another of its name, and its kernel must still find the right one.
  const link = await room.link();
  await room.write(problem.replace('0..n, u', '1..n, u'), 'problem');
  await expect(room.region('Verdict')).toContainText('Disproved. total[0]');
  await room.open(link);
  await expect(room.status()).toContainText('Proven');
  await room.reload();
  await expect(room.status()).toContainText('Proven');
  await room.press('Back to my work');
  await expect(room.region('Verdict')).toContainText('Disproved. total[0]');

  const stranger = new Classroom(await browser.newPage());
  await stranger.open(link);
  await expect(stranger.status()).toContainText('Proven');
  await stranger.page.close();
});

test('a built-in problem is copied by an edit, and a new one runs at once', async ({ room }) => {
  await room.click(room.region('Kernel').getByRole('button', { name: 'Problem', exact: true }));
  await room.write(
    read('kernels/matmul/matmul.problem').replace('A[i, l] * B[l, j]', '2 * A[i, l] * B[l, j]'),
    'problem',
  );
  await expect(room.status()).toContainText('Wrong result');
  await expect(room.region('Kernel')).toContainText('my-matmul.problem');

  await room.press('New problem');
  await expect(room.status()).toContainText('Proven');
  await expect(room.field('Kernel')).toHaveValue('my-problem.ring');
  await room.press('Race');
  await expect(room.region('Lane 2')).toContainText('Write a second kernel');
});

test('padding, a tuned block, hidden arithmetic, warnings and a blind check are said', async ({
  room,
}) => {
  const verdict = room.region('Verdict');
  await room.choose('Example', '16 nodes, 6×6 blocks');
  await room.press('Editor');
  await room.set('Size', '100');
  const report = JSON.parse(await room.reportJson()) as {
    problem: { block: number; padded: { m: number } };
  };
  const { block, padded } = report.problem;
  await expect(verdict).toContainText(`Padded to ${padded.m}x`);
  await expect(verdict).toContainText(`${block}x${block} blocks are the fastest`);
  await expect(verdict).toContainText('arithmetic on padding');

  await room.write(
    'format 2\narray m[100]\nreg x[50]\nset x, 1 / 6\nstore m, 0\nshift m by 1\nadd x, x, x\n',
  );
  await expect(verdict).toContainText('shift hiding arithmetic');
  await expect(verdict).toContainText('Warning, line 4.');

  await room.choose('Example', "The paper's 4×4");
  const tiny = '1e-30 1e-30 1e-30 1e-30\n'.repeat(4);
  await room.typeMatrices(tiny, tiny);
  await expect(verdict).toContainText('the check is blind');
});

test('a doubtful result is called neither right nor wrong, and wins no race', async ({ room }) => {
  // So long a sum could round to anything, at worst, but a right one is not this far from 0.
  const long = problem
    .replace('size n = p', 'size n = 131072 * p')
    .replace('u[j])', 'u[j]^3)') // which no proof can settle
    .replace(
      'output total[n]\ntotal[i] =',
      'output total\ngenerate u = random_fraction() - 0.5\ntotal =',
    )
    .replace('U[1] holds u[node]', 'U[e in 0..n / p] holds u[node * (n / p) + e]')
    .replace('T[1] holds total[node]', 'T holds total if node == 0');
  await room.show('Editor');
  await room.upload(
    'Open a kernel',
    'zero.ring',
    Buffer.from('format 2\nproblem sums\nlayout one\nstore T, 0\n'),
  );
  await room.upload('Open a kernel', 'sums.problem', Buffer.from(long));
  await expect(room.region('Verdict')).toContainText('Doubtful.');
  await expect(room.region('Verdict')).not.toContainText(/Right\.|Wrong result/);
  await expect(room.status()).toHaveText('Doubtful result');
  await room.show('Race');
  await expect(room.region('Lane 1').locator('.badge')).toHaveText('doubtful result');
});
