// Whether the kernel assembles, is right and is proven; and what it costs.
import type { Finding, Proof, Report } from '../core/protocol';
import { judgement } from '../core/run';
import { player } from '../time/playback';

import { button, counter, heading, legend, panel } from '../ui/controls';
import { preformatted, showDialog } from '../ui/dialog';
import { h, live, type Child } from '../ui/dom';
import { icon } from '../ui/icons';
import { gist, placeholder } from '../ui/placeholder';
import { capitalised, count, percent } from '../ui/words';
import { showReference } from './reference';
import { kernelEditor } from './source';
import { goToLine, placesIn } from './text-editor';

export function outcome(mark: 'right' | 'wrong' | 'wait', ...content: Child[]): HTMLElement {
  return h('li', { class: `outcome ${mark}` }, icon(mark), h('div', {}, content));
}

function lineButton({ where }: Finding): Child {
  const [place] = placesIn('kernel', where);
  return place && button(`Go to line ${place.line}`, () => goToLine(kernelEditor, place.line));
}

// The editor marks the place. Only an error in the library needs the core's excerpt of the source.
function errorOutcome(error: Finding): Child {
  const elsewhere = error.where.length > placesIn('kernel', error.where).length;
  const text = elsewhere ? h('pre', {}, error.message) : capitalised(gist(error.message));
  return outcome(
    'wrong',
    h('b', {}, 'Does not run. '),
    text,
    h('div', { class: 'actions' }, lineButton(error)),
  );
}

function checkOutcome({ check, problem }: Report): Child {
  if (!problem)
    return outcome(
      'right',
      h('b', {}, 'Runs. '),
      'It declares no problem, so there is no result to check.',
    );
  if (!check) return outcome('wait', h('b', {}, 'Not checked. '), 'Only its time is counted.');
  if (check.passed)
    return outcome(
      'right',
      h('b', {}, 'Right. '),
      check.exact ? 'The result is exact.' : 'The result is within the rounding bound.',
    );
  return outcome('wrong', h('b', {}, 'Wrong result. '), check.message);
}

function proofOutcome(proof: Proof): Child {
  const { verdict, message, birth } = proof;
  const mark = verdict === 'proven' ? 'right' : verdict === 'wrong' ? 'wrong' : 'wait';
  const title = {
    proven: 'Proven. ',
    wrong: 'Disproved. ',
    'cannot prove': 'Not proven. ',
    'not tried': 'No proof. ',
  }[verdict];
  const show =
    birth &&
    button('Show that moment', () => player.showInstruction(birth.instruction + 1, birth.node));
  return outcome(
    mark,
    h('b', {}, title),
    capitalised(message),
    h('div', { class: 'actions' }, lineButton(proof), show),
  );
}

function costs(report: Report): Child {
  const causes = Object.entries(report.cycle_breakdown).filter(
    ([, cycles]) => cycles > 0.0005 * report.cycles,
  );
  return [
    h(
      'div',
      { class: 'counters' },
      counter('Cycles', count(report.cycles)),
      counter('Shifts', count(report.shifts.count)),
      report.problem && [
        counter('Of peak', percent(report.efficiency.of_peak)),
        counter('Ceiling', percent(report.efficiency.ceiling)),
      ],
    ),
    h(
      'div',
      { class: 'causes' },
      causes.map(([cause, cycles]) => h('i', { class: `work ${cause}`, style: `flex:${cycles}` })),
    ),
    legend(
      causes.map(([cause, cycles]) => [
        `work ${cause}`,
        `${cause} ${percent(cycles / report.cycles)}`,
      ]),
    ),
  ];
}

function contents(): Child {
  const progress = judgement.progress.value;
  const { error, value } = progress;
  if (error) return h('ul', {}, errorOutcome(error));
  if (!value) return placeholder(progress);
  const proof = value.report.problem && value.proof && proofOutcome(value.proof);
  const check = checkOutcome(value.report);
  return [
    h('ul', {}, value.proof?.verdict === 'wrong' ? [proof, check] : [check, proof]),
    costs(value.report),
  ];
}

export function verdictPanel(): HTMLElement {
  const listing = () => judgement.progress.value.value?.listing;
  return panel(
    'verdict',
    'Verdict',
    heading(
      'Verdict',
      h('span', { class: 'aside' }),
      button(
        'Listing',
        () => showDialog('What the kernel assembles to', preformatted(listing() ?? '')),
        { disabled: () => !listing() },
      ),
      button('Reference', showReference),
    ),
    live(h('div', { class: 'scroll', tabindex: 0 }), contents),
  );
}
