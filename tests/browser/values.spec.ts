// The matrices as numbers: the user's own, and the terms of an entry.
import fs from 'node:fs';
import { expect, native, test } from './classroom';

test("values, a user's own matrices, and the terms of an entry", async ({ room, page }, info) => {
  const area = (name: string) => page.getByRole('textbox', { name, exact: true });
  await room.press('Values');
  await room.press('Change the numbers');
  await area('A').fill('1 2 3 4\n5 6 7\n');
  await room.press('Use these');
  await expect(page.getByRole('alert')).toContainText('A:2');
  await area('A').fill('1 2 3 4\n5 6 7 8\n9 10 11 12\n13 14 15 16.5\n');
  await room.upload(
    'Open B',
    'twice.mtx',
    Buffer.from(
      '%%MatrixMarket matrix coordinate real general\n4 4 4\n1 1 2\n2 2 2\n3 3 2\n4 4 2\n',
    ),
  );
  await expect(area('B')).toHaveValue(/^2 0 0 0\n0 2/);
  fs.mkdirSync(info.outputDir, { recursive: true });
  for (const name of ['A', 'B'])
    fs.writeFileSync(info.outputPath(`${name}.txt`), (await room.download(`Save ${name}`)).text);
  await room.press('Use these');
  await expect(room.node(1).locator('.chip.a')).toHaveText(['6', '10', '14', '2']);
  expect(await room.reportJson()).toBe(
    native(`${await room.command()} --format json`, info.outputDir),
  );

  const terms = page.locator('.terms li');
  await room.press('C[2,1]');
  await expect(terms.first()).toHaveText(
    /^A\[2,0]·B\[0,1] = 9·0 = 0still to come: A\[2,0] on node\s0, B\[0,1] on node\s1$/,
  );
  await expect(terms.nth(1)).toContainText('A[2,1]·B[1,1] = 10·2 = 20');
  await room.press('Next shift');
  await room.press('Next shift');
  await expect(page.locator('.terms .formed code')).toHaveText(['A[2,1]·B[1,1]', 'A[2,2]·B[2,1]']);
  await expect(terms.nth(2)).toContainText(/formed, in copy.* on node\s2/);
  await room.press('To the end');
  await expect(page.locator('.terms')).toContainText('C[2,1], on node 1, has 4 of 4 terms');
  await expect(page.locator('.matrix.c button').last()).toHaveText('33');

  await room.reload();
  await room.press('Values');
  await expect(page.locator('.matrix.c button').last()).toHaveText('33');
});

test('an opened file keeps the names of its columns, and may have gaps in unused ones', async ({
  room,
  page,
}) => {
  await room.choose('Kernel', 'nbody/systolic');
  await room.press('Values');
  await room.press('Change the numbers');
  const input = (await page.getByRole('dialog').locator('h3').first().innerText()).trim();
  const area = page.getByRole('textbox', { name: input, exact: true });
  const upload = (text: string) => room.upload(`Open ${input}`, 'two.csv', Buffer.from(text));
  await upload('mass,x,age,y,z\n3,1,,5,6\n4,1,7,5,8\n');
  await expect(area).toHaveValue(/^# columns: mass,x,age,y,z\n3 1 NaN 5 6\n/);
  await room.press('Use these');
  await expect(room.status()).toContainText('Checked');

  await room.press('Change the numbers');
  await upload('mass,x,y,z\n3,1,5,6\n4,,5,8\n');
  await expect(area).toHaveValue(/\n4 NaN 5 8\n/);
  await room.press('Use these');
  await expect(room.region('The ring')).toContainText("Line 3: column 2: 'NaN' is not a");
});

test('a result too large for a table keeps its picture', async ({ room, page }) => {
  await room.choose('Example', '16 nodes, 6×6 blocks');
  await room.press('Values');
  await expect(page.getByRole('img', { name: 'C: 0 of 256 pieces' })).toBeInViewport();
});

test('the terms of an entry come into sight beside a lesson', async ({ room, page }) => {
  await room.show('Lessons');
  await room.field('Lesson').selectOption({ index: 2 });
  await room.settled();
  await room.press('Values');
  await room.press('C[3,3]');
  await expect(page.locator('.terms li').first()).toBeInViewport({ ratio: 1 });
  await expect(room.button('C[3,3]')).toBeInViewport({ ratio: 1 });
});
