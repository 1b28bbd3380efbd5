// The links of the network, and the steps of a shift over them.
import { expect, fragmentOf, native, test } from './classroom';

function linkTo(machine: string, text: string): string {
  const setup = {
    kernel: 'matmul/systolic',
    machine,
    options: {},
    parameters: {},
    breakpoints: [],
    race: [],
  };
  return fragmentOf({ format: 2, view: 'network', setup, files: { [machine]: text } });
}

test("a shift's steps over the links add up to C(a)", async ({ room, page }) => {
  const caption = page.locator('.caption');
  await room.choose('Example', '128-node APE100');
  await room.press('Network');
  await expect(caption).toContainText('3 steps on the 8x4x4 torus: C(1) = 3');
  await expect(page.locator('.steps li')).toContainText([
    'All',
    '128 messages',
    '16 messages',
    '4 messages',
  ]);
  await expect(page.locator('.link')).toHaveCount(3 * 128);
  await room.press(/^Step 3:/);
  await expect(page.locator('.arrow')).toHaveCount(4);

  const table = '{"nodes": 12, "interconnect": {"topology": "table", "costs": {"1": 1, "4": 1.5}}}';
  for (const machine of ['ape100-qh1', 'hypercube-64', 'ring-16', 'cluster-16', table]) {
    const name = machine === table ? 'table.json' : machine;
    if (machine === table) await room.open(linkTo(name, table));
    else await room.choose('Machine', machine);
    const command =
      machine === table
        ? `echo '${table}' | ringsim costs --machine /dev/stdin`
        : `ringsim costs --machine ${name}`;
    const costs = native(`${command} --format csv`)
      .split(/\r?\n/)
      .map((line) => line.split(','));
    for (const stride of ['3', '7', '11']) {
      await room.set('Stride', stride);
      await expect(caption).toContainText(
        `C(${stride}) = ${costs.find(([a]) => a === stride)?.at(1) ?? ''}.`,
      );
    }
  }
});

test("a kernel's options have fields, and its shifts along the torus are drawn", async ({
  room,
  page,
}) => {
  await room.choose('Example', '16 nodes, 6×6 blocks');
  await room.choose('Machine', 'ape100-q1');
  await room.click(page.getByText('More', { exact: true }));
  await room.choose('group', 'torus');
  await room.choose('routine', 'tiles');
  await room.field('Tune').check();
  await room.settled();
  expect(await room.command()).toMatch(/group=torus.*routine=tiles.*--tune/);
  expect(await room.reportJson()).toBe(native(`${await room.command()} --format json`));
  await room.press('Editor');
  await expect(room.region('Verdict')).toContainText('Tuned to');

  await room.write('format 2\narray m\nstore m, 0\nshift m by 1 within dims\n');
  await room.choose('Machine', 'ape100-qh1');
  await room.press('Network');
  await room.press('Next shift');
  await expect(page.locator('.caption')).toContainText('takes 1 step on the 8x4x4 torus');
  await expect(page.locator('.steps li')).toHaveText([/128 messages, back along dimension 1/]);
});

test('the links stay in sight while a run plays, and its last shift at the end', async ({
  room,
  page,
}) => {
  await room.choose('Example', '16 nodes on a switch');
  await room.show('Network');
  const blanks = await page.evaluateHandle(() => {
    const seen = { count: 0 };
    const scene = document.querySelector('.links .drawing') ?? document.body;
    new MutationObserver(() => {
      if (!scene.querySelector('.place')) ++seen.count;
    }).observe(scene, { childList: true });
    return seen;
  });
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await room.choose('Speed', '16');
  await room.press('Play');
  await expect(room.button('Play')).toBeVisible();
  expect(await blanks.jsonValue()).toEqual({ count: 0 });

  // This kernel ends with many instructions after its last shift.
  await room.choose('Kernel', 'matmul/systolic');
  await room.press('To the end');
  await expect(page.locator('.caption')).toContainText('Shift 15, 16 words of A by +1');
});

test('masked nodes receive nothing', async ({ room, page }) => {
  await room.write('array m\nreg me\nstore m, 0\nnode me\nwhere me < 1\n  shift m by 1\nend\n');
  await room.show('Network');
  await room.press('To the end');
  await expect(page.locator('.place.masked')).toHaveCount(3);
  await expect(page.locator('.steps li')).toHaveText([/1 message,/]);
  await expect(page.locator('.network .arrow')).toHaveCount(1);
});

test('weights, start-ups and switching show in the Network and Machine views', async ({
  room,
  page,
}) => {
  const machine = (interconnect: object) =>
    linkTo('links.json', JSON.stringify({ nodes: 16, interconnect }));
  const times = { startup: 30, cycles_per_word: 2 };
  await room.open(
    machine({ topology: 'torus', dims: [4, 4], weights: [1, 8], startups: 'once', ...times }),
  );
  await expect(page.locator('.caption')).toContainText('C(1) = 9.');
  await expect(page.locator('.steps li').last()).toContainText('dimension 2; it costs 8');
  await room.press('Next shift');
  await expect(page.locator('.steps')).toContainText('30 of them are for starting up');
  await room.show('Machine');
  await expect(room.region('Cost of a shift')).toContainText('takes 30 + C(a) × 2 n cycles');

  const costs = { 1: 2, '-3': 5 };
  const table = { topology: 'table', costs, switched: true, startups: { 1: 1, '-3': 2 } };
  await room.write(JSON.stringify({ nodes: 16, interconnect: table }), 'machine');
  await expect(room.region('Cost of a shift')).toContainText('The diamonds show S(a)');
  await room.show('Ring');
  await room.write('array m\nstore m, 0\nshift m by 1 within 4\n');
  await room.show('Network');
  await room.press('To the end');
  await expect(page.locator('.caption')).toContainText(
    '2 steps on the switched table: it costs 5.',
  );
  await expect(page.locator('.steps')).toContainText('only the dearest way counts');
});
