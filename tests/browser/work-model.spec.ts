// The model of the work, without a browser: random walks, and how assignments are told apart.
import { expect, test } from '@playwright/test';
import assert from 'node:assert/strict';
import { paperExample } from '../../sim/front/page/src/work/examples';
import { answerFile, hasLesson } from '../../sim/front/page/src/work/model/desk';
import type { Question } from '../../sim/front/page/src/work/model/exercise';
import type { Edition } from '../../sim/front/page/src/work/model/format';
import { filesOf } from '../../sim/front/page/src/work/setup';
import { folder, handOut, openTab, passes, Storage, type Tab } from './tabs';

// Both courses have a folder week-1 with the same title, and each corrects its goal, start and nodes.
const courses = [
  [
    folder('week-1', 'Sort some numbers.', 'sorted'),
    folder('week-1', 'Sort some numbers.', 'stable', 8),
  ],
  [
    folder('week-1', 'Build a machine.', 'built'),
    folder('week-1', 'Build a fast machine.', 'fast', 8),
  ],
];
const words = ['first', 'sorted', 'stable', 'built', 'fast', '', ''];

async function pagesOfCourses(): Promise<Edition[][]> {
  const pages: Edition[][] = [[]];
  for (const versions of courses) {
    const lecturer = await openTab(new Storage());
    for (const version of versions) pages.push(await handOut(lecturer, version));
  }
  return pages;
}

// Everything that the user types has a mark of its own, such as <17>, by which it can be found again.
const marksIn = (text = ''): string[] => text.match(/<\d+>/g) ?? [];

class Walk {
  readonly storage = new Storage();
  readonly steps: string[] = [];
  readonly seen = new Set<string>(); // the situations that the walk has come into
  private tabs: Tab[] = [];
  private readonly kept = new Map<string, string>(); // the marks that must not be lost, and their desks
  private readonly stored = new Set<string>(); // the marks that have reached the storage
  private readonly allowed = new Set<string>(); // each mark with each desk that the user put it on
  private readonly links: { json: string; text?: string }[] = [];
  private readonly marking: { tab: Tab; question: Question }[] = [];
  private typed = 0;

  constructor(
    private state: number,
    private readonly pages: Edition[][],
  ) {}

  private pick<Item>(items: readonly Item[]): Item {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return items[Math.floor((this.state / 2 ** 32) * items.length)] as Item;
  }

  private allow(text: string | undefined, desk: string): void {
    for (const mark of marksIn(text)) this.allowed.add(mark + desk);
  }

  private fresh(tab: Tab): string {
    const mark = `<${++this.typed}>`;
    this.kept.set(mark, tab.place.desk.value.id);
    this.allow(mark, tab.place.desk.value.id);
    return `# ${mark} ${this.pick(words)}\n`;
  }

  // The user has the text before their eyes, and does away with it.
  private release(text?: string): void {
    for (const mark of marksIn(text)) this.kept.delete(mark);
  }

  private shown(tab: Tab, part: 'kernel' | 'machine' | 'problem' = 'kernel'): string {
    return tab.place.sources.textOf(tab.edits.nameOf(part)) ?? '';
  }

  // Whether a mark is on its desk: in the storage, or in a tab that warns that it is not stored.
  private holds(tabs: Tab[], mark: string, desk: string): boolean {
    const start = `ringsim:text:${desk}/`;
    for (const [key, value] of this.storage.items)
      if (key.startsWith(start) && value.includes(mark)) return true;
    return tabs.some(
      ({ store }) =>
        store.atRisk.value &&
        [...store.texts.items.value].some(
          ([key, { text }]) => key.startsWith(`${desk}/`) && text.includes(mark),
        ),
    );
  }

  private readonly actions: Record<string, (tab: Tab) => unknown> = {
    type: (tab) => {
      const part = this.pick(['kernel', 'kernel', 'kernel', 'machine', 'problem'] as const);
      tab.edits.edit(part, this.shown(tab, part) + this.fresh(tab));
    },
    rewrite: (tab) => {
      this.release(this.shown(tab));
      tab.edits.edit('kernel', `problem matmul\n${this.fresh(tab)}`);
    },
    delete: (tab) => {
      this.release(this.shown(tab));
      tab.edits.discard('kernel');
    },
    openFile: (tab) => {
      const name = this.pick([
        'mine.ring',
        'lesson-1.ring',
        'assignment-week-1.ring',
        'matmul.problem',
      ]);
      tab.edits.openFile(name, `problem matmul\n${this.fresh(tab)}`);
    },
    choose: (tab) => {
      const own = [...tab.place.typedFiles.value.keys()].filter((name) => name.endsWith('.ring'));
      tab.edits.choose('kernel', this.pick([...own, 'scan/ring', paperExample.kernel]));
    },
    lesson: (tab) => tab.place.begin(this.pick(tab.shelf.desks.value.filter(hasLesson))),
    lessons: (tab) => tab.place.showLessons(),
    example: (tab) => tab.place.showExample(paperExample),
    backToWork: (tab) => tab.place.backToWork(),
    backToExercise: (tab) => {
      tab.exercise.backToExercise();
      assert.equal(tab.exercise.standIn.value, undefined);
      assert.deepEqual(tab.exercise.departures.value, []);
    },
    adopt: (tab) => {
      const [desk, [other]] = [tab.exercise.current.value, tab.exercise.otherAnswers.value];
      if (!desk || !other) return;
      this.allow(other.text, desk.id);
      tab.exercise.adopt(desk, other.text);
    },
    // The marks for an answer arrive some steps after it was asked about.
    ask: (tab) => {
      const question = tab.exercise.question.value;
      if (question) this.marking.push({ tab, question });
    },
    mark: () => {
      const { tab, question } = this.marking.shift() ?? {};
      if (!tab || !question || !this.tabs.includes(tab)) return;
      const passed = passes(question.folder, question.answer.text);
      tab.exercise.record(question, passed);
      const desk = tab.exercise.current.value;
      if (
        !passed ||
        !desk ||
        JSON.stringify(tab.exercise.question.value) !== JSON.stringify(question)
      )
        return;
      assert.equal(tab.exercise.standing(desk), desk.kind === 'link' ? 'open' : 'solved');
      this.seen.add(`solved ${desk.kind}`);
    },
    share: (tab) => this.links.push({ json: tab.links.linkText(), text: this.shown(tab) }),
    follow: async (tab) => {
      if (this.links.length === 0) return;
      const { json, text } = this.pick(this.links);
      const own = () => [tab.store.progress, tab.store.editions].map(({ items }) => items.value);
      const before = own();
      await tab.links.follow(json);
      assert.equal(this.shown(tab), text);
      assert.deepEqual(own(), before);
      this.allow(json, tab.place.desk.value.id);
    },
    forgetLink: async (tab) => {
      if (tab.place.desk.value.kind !== 'link') return;
      for (const text of tab.place.typedFiles.value.values()) this.release(text);
      await tab.links.forget(tab.place.desk.value);
    },
    removeAssignment: (tab) => tab.folders.removeAssignment(tab.place.desk.value.id),
    correct: async (tab) => {
      const opened = this.pick(this.pick(courses));
      await tab.folders.openFolders([{ ...opened, course: '' }]);
      assert.deepEqual(tab.place.desk.value.lesson?.files, opened.files);
    },
    offer: async (tab) => {
      await tab.offers.pop()?.run();
    },
    // The browser tells a tab of the other's writes only some time later.
    refresh: async (tab) => {
      await tab.refresh();
      if (tab.store.texts.waiting.value.size > 0 || this.storage.blocked) return;
      const stored = [...this.storage.items.keys()].filter((key) =>
        key.startsWith('ringsim:text:'),
      );
      assert.equal(tab.store.texts.items.value.size, stored.length);
    },
    focus: (tab) => tab.place.remember(),
    // What the tab has warned of is lost with it, unless it had been stored before.
    reload: async (tab) => {
      const others = this.tabs.filter((each) => each !== tab);
      for (const [mark, desk] of tab.store.atRisk.value ? this.kept : [])
        if (!this.stored.has(mark) && !this.holds(others, mark, desk)) this.kept.delete(mark);
      this.tabs = [...others, await openTab(this.storage, this.pick(this.pages))];
    },
    storage: () => {
      const room = this.pick([Infinity, Infinity, Infinity, 0, 30, 150, -1]);
      this.storage.blocked = room < 0;
      this.storage.room = this.storage.used + room;
    },
  };

  private check(): void {
    for (const [mark, desk] of this.kept) {
      if (this.holds([], mark, desk)) this.stored.add(mark);
      else assert(this.holds(this.tabs, mark, desk), `${mark} is lost`);
    }
    for (const tab of this.tabs) {
      const { place, shelf, exercise, store } = tab;
      const desk = place.desk.value;
      for (const name of filesOf(place.setup.value)) {
        const text = place.sources.textOf(name);
        assert.notEqual(text, undefined, `the run names ${name}, which is not there`);
        for (const mark of marksIn(text))
          assert(this.allowed.has(mark + desk.id), `${mark} has strayed`);
      }
      if (place.view.value === 'lessons') assert(desk.lesson, 'Lessons shows no lesson');
      if (desk.kind === 'assignment')
        assert.equal(place.setup.value.options.nodes, desk.lesson?.exercise.options.nodes);
      for (const each of shelf.lessons.value) {
        const name = answerFile(each);
        const answer = store.texts.get(`${each.id}/${name}`)?.text ?? each.given.get(name) ?? '';
        if (exercise.standing(each) !== 'open')
          assert(passes(each.lesson, answer), 'a tick is false');
        if (exercise.revised(each)) this.seen.add('revised');
      }
      if (store.atRisk.value) this.seen.add('at risk');
      if (tab.told.some((text) => text.startsWith('Another tab')))
        this.seen.add('two tabs at once');
    }
  }

  async run(length: number): Promise<void> {
    for (const page of [this.pick(this.pages), this.pick(this.pages)])
      this.tabs.push(await openTab(this.storage, page));
    const names = [...Object.keys(this.actions), 'type', 'type', 'type', 'lesson', 'ask', 'mark'];
    while (this.steps.length < length) {
      const [name, tab] = [this.pick(names), this.pick(this.tabs)];
      this.steps.push(`${name} ${this.tabs.indexOf(tab)}`);
      await this.actions[name]?.(tab);
      this.check();
    }
  }
}

test('on random walks no typed text is lost, and no tick is false', async () => {
  const pages = await pagesOfCourses();
  const seen = new Set<string>();
  for (let seed = 1; seed <= Number(process.env.WALKS ?? 150); ++seed) {
    const walk = new Walk(seed, pages);
    await walk.run(120).catch((error: unknown) => {
      throw new Error(`seed ${seed}, after ${walk.steps.join(', ')}: ${String(error)}`);
    });
    for (const situation of walk.seen) seen.add(situation);
  }
  expect([...seen].sort()).toEqual([
    ...['at risk', 'revised', 'solved assignment', 'solved lesson', 'solved link'],
    'two tabs at once',
  ]);
});

test('a corrected version keeps the identity, and another course has its own', async () => {
  const [, ...pages] = await pagesOfCourses();
  const [a1, a2, b1, b2] = pages.map((page) => page.map(({ id }) => id));
  expect([a2, b2]).toEqual([a1, b1]);
  expect(a1).not.toEqual(b1);

  // So it is on another computer, while the text is the same; and for one lecturer of both courses.
  const lecturer = await openTab(new Storage());
  const ids = async (...folders: (typeof courses)[number]) =>
    (await handOut(lecturer, ...folders)).map(({ id }) => id);
  const [[, sorting] = [], [building] = []] = courses;
  assert(sorting && building);
  expect(await ids(sorting)).toEqual(a1);
  expect(await ids(building)).toEqual([a1, b1].flat());

  // The lecturer can overrule the page, either way.
  for (const count of [1, 2]) {
    await lecturer.offers.pop()?.run();
    expect(lecturer.shelf.assignments.value).toHaveLength(count);
  }
  expect(await ids()).toEqual([a1, b1].flat());
});

test('courses that share sentences stay apart, and a correction finds its own', async () => {
  const week = (task: string, goal: string) =>
    folder('week-1', `${task} Hand in your file to the tutor by Friday at noon.`, goal);
  const lecturer = await openTab(new Storage());
  await handOut(lecturer, week('Sort some numbers.', 'sorted'));
  const both = await handOut(lecturer, week('Build the fastest machine.', 'built'));
  expect(new Set(both.map(({ id }) => id)).size).toBe(2);

  const corrected = week('Build the fastest machine.', 'fast');
  const after = await handOut(lecturer, corrected);
  expect(after.map(({ id }) => id)).toEqual(both.map(({ id }) => id));
  expect(after[0]?.files).toEqual(both[0]?.files);
  expect(after[1]?.files).not.toEqual(both[1]?.files);
  const { assignments, distinction } = lecturer.shelf;
  expect(assignments.value.map(({ lesson }) => distinction(lesson))).toEqual([
    expect.stringContaining('Sort some numbers'),
    expect.stringContaining('Build the fastest'),
  ]);
});

test('typed matrices come back with their problem', async () => {
  const storage = new Storage();
  const { edits, place } = await openTab(storage);
  const inputs = { A: '1 2\n3 4\n' };
  edits.change({ inputs });
  edits.choose('kernel', 'scan/ring');
  expect(place.setup.value.inputs).toEqual({});
  edits.choose('kernel', paperExample.kernel);
  expect(place.setup.value.inputs).toEqual(inputs);
  place.showExample(paperExample);
  expect((await openTab(storage)).edits.unusedNumbers.value).toEqual(inputs);
});

test('what an earlier page goes on storing is taken over, and its items stay as they are', async () => {
  const [, page] = await pagesOfCourses();
  const storage = new Storage();
  const key = 'ringsim:file:assignment-week-1.ring';
  const writeInEarlierPage = (text: string) =>
    storage.set(key, JSON.stringify({ format: 1, text }));
  const visit = async (assignments = page) => {
    const tab = await openTab(storage, assignments);
    if (assignments?.length) tab.place.showLessons();
    return { tab, texts: [...tab.place.typedFiles.value.values()] };
  };

  writeInEarlierPage('one');
  storage.room = storage.used;
  expect((await visit([])).texts).toEqual(['one']);
  storage.room = Infinity;
  expect((await visit([])).texts).toEqual(['one']);
  expect((await visit()).texts).toEqual(['one']);
  writeInEarlierPage('two');
  const { tab, texts } = await visit();
  expect(texts).toEqual(['two']);
  tab.edits.edit('kernel', 'three');
  expect((await visit()).texts).toEqual(['three']);
  writeInEarlierPage('four');
  expect((await visit()).texts.sort()).toEqual(['four', 'three']);
  expect(storage.get(key)).toContain('four');
});
