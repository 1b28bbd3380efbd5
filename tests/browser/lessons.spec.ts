// The lessons, their goals and their ticks, and a lecturer's own assignment.
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Marks } from '../../sim/front/page/src/core/protocol';
import { Classroom, expect, native, read, root, test, writeFolder } from './classroom';

const ids = fs.readdirSync(`${root}/docs/lessons`).filter((name) => /^\d/.test(name));

test('in each lesson the example runs, the start misses a goal, and the solution is solved', async ({
  room,
  page,
}) => {
  await room.press('Lessons');
  for (const id of ids) {
    const folder = `docs/lessons/${id}`;
    const part = fs.existsSync(`${root}/${folder}/start.json`) ? 'machine' : 'kernel';
    const solution = read(`${folder}/solution.${part === 'machine' ? 'json' : 'ring'}`);
    const title = read(`${folder}/README.md`).split('\n')[0]?.slice(2) ?? '';
    const unmet = page.locator('.goals .outcome.wrong');

    await room.choose('Lesson', id);
    await expect(room.region('Lesson').getByRole('heading', { name: title })).toBeVisible();
    await expect(room.node(0)).toBeVisible();
    await expect(room.editor()).toContainText('format');
    await expect(room.status()).toContainText('cycles');
    await expect(room.status()).not.toContainText('Wrong');

    await room.press('Start the exercise');
    await expect(unmet.first(), id).toBeVisible();
    await expect(part === 'kernel' ? room.node(0) : room.region('What if')).toBeVisible();
    if (part === 'kernel' && read(`${folder}/start.ring`).includes('TODO'))
      await expect(page.locator('.cm-line', { hasText: 'TODO' }).first()).toBeInViewport();
    await expect(room.chosen('Lesson')).not.toContainText('✓');

    await room.write(solution, part);
    await expect(page.locator('.goals'), id).toContainText('Solved.');
    await expect(room.field('Lesson')).toContainText(`✓ ${parseInt(id)}. ${title}`);

    if (id === '6-ceilings') {
      await room.write(solution.replace('"4": 1', '"4": 1, "8": 1'), part);
      await expect(unmet).toContainText(['one more link']);
      await room.press('Start again');
      await expect(room.editor(part)).toContainText('"registers": 32');
    }
  }
});

test('goals judge only the run on show, and a link or a reload keeps the place', async ({
  room,
  page,
  browser,
}) => {
  const goals = page.locator('.goals');
  await room.press('Lessons');
  await room.choose('Lesson', '3-systolic');
  await room.press('Exercise');
  await room.choose('Kernel', 'examples/systolic');
  await expect(goals).toContainText('Not checked: your answer is lesson-3.ring');
  await room.write(read('docs/lessons/3-systolic/solution.ring'));
  await expect(goals.locator('.right, .wrong')).toHaveCount(0);
  await room.press('Back to the exercise');
  await room.write('include "examples/systolic.ring"\n');
  await expect(goals).toContainText('does not allow including');

  await room.press('Start again');
  await room.seek(100);
  await room.click(room.node(2));
  await expect(room.node(2)).toHaveClass(/chosen/);
  const link = await room.link();
  await room.reload();
  const stranger = new Classroom(await browser.newPage());
  await stranger.open(link);
  for (const each of [room, stranger]) {
    await expect(each.chosen('Lesson')).toHaveText(each === room ? /^3\./ : 'Link 1: Lesson 3');
    await expect(each.page.locator('.goals')).toContainText('Goals for lesson-3.ring');
    await expect(each.counter('Cycle')).toHaveText('100');
    await expect(each.node(2)).toHaveClass(/chosen/);
  }
  await stranger.page.close();
});

test('a tick belongs to one answer, which stays when the rest of the exercise is changed', async ({
  room,
  page,
  browser,
}) => {
  const goals = page.locator('.goals');
  const solution = read('docs/lessons/10-hiding/solution.ring');
  await room.press('Lessons');
  await room.choose('Lesson', '10-hiding');
  await room.press('Exercise');
  await room.write('# A first try.\n');
  await room.upload('Open a kernel', 'lesson-10.ring', Buffer.from(solution));
  await expect(room.field('Kernel')).toContainText('lesson-10-2.ring');
  await room.press('Example');
  await room.press('Exercise');
  await expect(room.chosen('Lesson')).toContainText('✓');

  await room.click(room.region('Kernel').getByRole('button', { name: 'Problem', exact: true }));
  await room.write('# No problem.\n', 'problem');
  await room.show('Machine');
  await room.write('{}', 'machine');
  await room.show('Lessons');
  await expect(goals).toContainText(/lesson-10-links.json and allreduce.problem[^]*Solved/);
  await room.press('Back to the exercise');
  await expect(room.status()).toContainText('Proven');
  await expect(room.field('Machine')).toContainText('lesson-10-links-2.json');
  expect((await room.download('Save the kernel')).text).toBe(solution);

  const friend = new Classroom(await browser.newPage());
  await friend.open(await room.link());
  await expect(friend.page.locator('.goals')).toContainText('Solved.');
  await expect(friend.field('Lesson')).not.toContainText('✓');
  await friend.press('Make it my answer');
  await expect(friend.chosen('Lesson')).toContainText('✓ 10.');
  await friend.page.close();

  await room.press('Start again');
  await expect(room.field('Lesson')).not.toContainText('✓');
});

test('a goal that is missed beside a right run shows its line', async ({ room, page }) => {
  await room.press('Lessons');
  await room.press('Exercise');
  await room.write(
    'format 2\nreg hops, back\nnode hops\nset back, p\nsub back, back, hops\nmin hops, hops, back\n',
  );
  await expect(room.region('Verdict')).toContainText(/Not solved yet[^]*Runs\./);
  await expect(page.locator('.goals')).toContainText("does not allow 'min'");
  await expect(page.locator('.cm-lintRange-error')).toHaveText('min');
  await room.press('Show line 6');
  await expect(room.editor()).toBeFocused();
});

test('another machine keeps a choice of words, and says what it clears', async ({ room, page }) => {
  await room.press('Lessons');
  await room.choose('Lesson', '10-hiding');
  await room.set('Nodes', '4');
  await room.choose('Machine', 'ring-16');
  await expect(page.locator('.notices')).toContainText('Nodes = 4');
  expect(await room.command()).toMatch(/ring-16 --block 1 --param overlap=yes$/);
  await room.press('Keep');
  await expect(room.field('Nodes')).toHaveValue('4');
});

test("a lecturer's assignment is opened, handed out without its solution, and marked alike", async ({
  room,
  page,
  browser,
}, info) => {
  const start = 'problem next\nlayout one\ninclude "given.ring"\n';
  const markup = '</script><marquee>x</marquee><img src=x onerror=alert(1)>';
  const manifest = {
    exercise: { kernel: 'start.ring', machine: 'ring-4' },
    goals: [
      { text: `Right ${markup}`, expect: { 'proof.verdict': { equals: 'proven' } } },
      { text: 'Cheap', options: { nodes: 9 }, expect: { 'report.shifts.words': { atMost: 1 } } },
    ],
  };
  const files = {
    'README.md': `# Week 1 ${markup}\n\n${markup}\n\n[here](javascript:alert(1)) ![picture](x.png) **bold**\n`,
    'lesson.json': JSON.stringify(manifest),
    'next.problem':
      'size n = p\ninput x[n]\noutput y[n]\ny[i] = x[(i + 1) % n]\nlayout one\nX[1] holds x[node]\nY[1] holds y[node]\nend\n',
    'given.ring': 'macro fetch a, b\n  shift a by 1 into b\nend\n',
    'start.ring': start,
    'solution.ring': `${start}fetch X, Y  # secret\n`,
    'notes.txt': 'secret',
  };
  const folder = writeFolder(info.outputPath('course/week-1'), files);
  const openFolder = () => room.openFolder(info.outputPath('course'));

  await openFolder();
  await expect(room.region('Lesson').locator('strong')).toHaveText(['bold']);
  await expect(room.region('Lesson').locator('article p').first()).toHaveText(markup);
  await expect(page.locator('marquee, main img, main a')).toHaveCount(0);
  await room.write(files['solution.ring']);
  await room.reload();
  await expect(page.locator('.goals')).toContainText('Solved.');

  fs.writeFileSync(`${folder}/lesson.json`, JSON.stringify({ ...manifest, goal: 1 }));
  await openFolder();
  await expect(page.getByRole('alert')).toContainText("week-1/lesson.json: unknown key 'goal'");
  fs.writeFileSync(`${folder}/lesson.json`, files['lesson.json']);
  await openFolder();
  await expect(page.getByRole('alert')).toHaveCount(0);

  await room.press('Assignments');
  const copy = await room.download('Save a copy of the page');
  expect(copy.text).not.toMatch(/secret\\n|"secret"/);
  fs.writeFileSync(info.outputPath(copy.name), copy.text);
  const student = new Classroom(await browser.newPage());
  await student.open('', pathToFileURL(info.outputPath(copy.name)).href);
  await student.press('Assignments');
  await expect(student.page.locator('marquee, main img')).toHaveCount(0);
  await student.write(`${start}fetch X, Y\nfetch X, Y\n`);
  await expect(student.status()).toContainText('Proven');
  fs.writeFileSync(info.outputPath('mine.ring'), (await student.download('Save the kernel')).text);
  const { submissions } = JSON.parse(
    native('ringsim grade course/week-1 mine.ring --format json', info.outputDir),
  ) as { submissions: Marks[] };
  await expect(student.page.locator('.goals .outcome.wrong')).toHaveText([
    `CheapNot yet: ${submissions[0]?.goals[1]?.reason ?? ''}`,
  ]);
  await student.page.close();
});
