// Takes over what earlier pages have stored. They had one set of names for all files:
//
//   ringsim:file:NAME        text
//   ringsim:assignment:NAME  name, files
//   ringsim:work             setup, own, earlier, view, moment, theme, lesson, part, solved
//
// Copies of such pages are still in use, in the same storage. So their items are only read, never
// changed, and one is taken over again whenever it differs from what was taken before.
import { withoutNumber } from '../files';
import { filesOf, type Setup } from '../setup';
import { ownDesk, type Desk, type LessonDesk } from './desk';
import { earlierTick, type Exercise } from './exercise';
import {
  digest,
  readEdition,
  readList,
  readRun,
  readText,
  readWhereabouts,
  type Fields,
} from './format';
import type { Host } from './host';
import type { Shelf } from './shelf';
import { overridesBuiltin, sourcesIn } from './sources';
import { Table, type Store } from './store';
import type { Texts } from './texts';

const readWork = (fields: Fields) => ({
  run: readRun({ ...fields, changed: fields.own }),
  place: readWhereabouts(fields),
  lesson: readText(fields.lesson),
  solved: readList(fields.solved, readText),
});

const oldId = ({ kind, id, lesson }: LessonDesk) =>
  kind === 'lesson' ? id : `assignment-${lesson.name}`;

export async function migrate(
  host: Host,
  store: Store,
  shelf: Shelf,
  texts: Texts,
  { note }: Exercise,
): Promise<void> {
  function stored<Item extends object>(key: string, noun: string, read: (fields: Fields) => Item) {
    const table = new Table(host, `ringsim:${key}`, noun, read);
    table.refresh();
    return table.items.value;
  }
  const files = stored('file:', 'file', ({ text }) => ({ text: readText(text) }));
  const work = stored('work', 'settings', readWork).get('');

  const isNew = (key: string, item: unknown) => store.taken.get(key)?.digest !== digest(item);
  // While the storage is full nothing counts as taken, so that the next visit takes it again.
  function markTaken(key: string, item: unknown, desk: Desk = ownDesk): void {
    if (!store.atRisk.value) store.taken.set(key, { digest: digest(item), desk: desk.id });
  }

  async function takeAssignments(): Promise<void> {
    for (const [name, folder] of stored('assignment:', 'assignment', readEdition)) {
      // As in those pages, a copy that a lecturer hands out counts for more.
      if (
        !isNew(`assignment:${name}`, folder) ||
        host.assignments.some((each) => each.name === name)
      )
        continue;
      shelf.shelve(await shelf.receive([folder]), 0); // any copy that is handed out later is newer
      markTaken(`assignment:${name}`, folder);
    }
    await shelf.load();
  }

  // A file goes to the first lesson that has one of its name, and else to the user's own. It goes on
  // from there if its assignment comes later, in another copy of the page.
  function takeFile(name: string, text: string): void {
    const key = `file:${name}`;
    const before = store.taken.get(key);
    const owner = (file: string) =>
      /^(lesson|assignment)-/.test(file)
        ? shelf.lessons.value.find(({ given }) => given.has(file))
        : undefined;
    const placed = before && before.desk !== ownDesk.id;
    const desk = placed
      ? shelf.find(before.desk)
      : (owner(name) ?? owner(withoutNumber(name)) ?? ownDesk);
    if (!desk || (desk.id === before?.desk && !isNew(key, text))) return;
    const here = texts.typed(desk, name);
    if (here === undefined || digest(here) === before?.digest) texts.write(desk, name, text);
    else texts.add(desk, name, text);
    if (desk.lesson) note(desk);
    markTaken(key, text, desk);
  }

  // Those pages let any kernel use the files of any lesson. This copies them to where they are used.
  function bring(desk: Desk, names: string[]): void {
    const given = (name: string) =>
      shelf.lessons.value.map((each) => each.given.get(name)).find(Boolean);
    const { textOf, filesNamedBy } = sourcesIn(
      host.catalog,
      (name) =>
        files.get(name)?.text ?? (overridesBuiltin(host.catalog, name) ? undefined : given(name)),
    );
    for (const name of names.flatMap((each) => [each, ...filesNamedBy(each)])) {
      const text = textOf(name);
      if (text !== undefined && texts.read(desk, name) === undefined) texts.write(desk, name, text);
    }
  }

  function takeSetup(desk: Desk, setup: Setup): Setup {
    bring(desk, filesOf(setup));
    texts.keepNumbers(desk, setup.kernel, setup.inputs);
    return setup;
  }

  function takeTick(id: string): void {
    const desk = shelf.lessons.value.find((each) => oldId(each) === id);
    if (!desk || !isNew(`solved:${id}`, id)) return;
    if (!store.progress.get(desk.id)?.tick) note(desk, { tick: earlierTick, seen: desk.version });
    markTaken(`solved:${id}`, id, desk);
  }

  function takePlace({ run, place, lesson }: ReturnType<typeof readWork>): void {
    const last = shelf.lessons.value.find((each) => oldId(each) === lesson);
    const desk = (place.view === 'lessons' && last) || ownDesk;
    const kept = store.runs.get(ownDesk.id);
    // The setups of the user's own desk, the one to show first.
    const [setup, earlier = null] = [
      place.view !== 'lessons' && (run.changed || !kept) ? takeSetup(ownDesk, run.setup) : null,
      run.earlier && takeSetup(ownDesk, run.earlier),
      kept?.changed ? kept.setup : null,
    ].filter((each) => each !== null);
    const changed = setup !== run.setup || run.changed;
    if (setup) store.runs.set(ownDesk.id, { ...run, setup, earlier, changed });
    if (desk !== ownDesk)
      store.runs.set(desk.id, {
        ...run,
        setup: takeSetup(desk, run.setup),
        version: desk.version,
        earlier: null,
      });
    const recent = [desk.id, last?.id ?? desk.id, ...(store.place.get('')?.recent ?? [])];
    // The run of an assignment that only the earlier page holds cannot be shown here.
    const view = place.view === 'lessons' && !last ? 'ring' : place.view;
    store.place.set('', { ...place, view, recent: [...new Set(recent)] });
  }

  await shelf.load();
  await takeAssignments();
  const fresh = [...files].filter(([name, { text }]) => isNew(`file:${name}`, text));
  for (const [name, { text }] of files) takeFile(name, text);
  bring(
    ownDesk,
    fresh.map(([name]) => name).filter((name) => texts.typed(ownDesk, name) !== undefined),
  );
  if (!work) return;
  for (const id of work.solved) takeTick(id);
  if (!isNew('work', work)) return;
  takePlace(work);
  markTaken('work', work);
}
