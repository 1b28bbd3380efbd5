// The bar in which the run is chosen: kernel, machine, sizes and the kernel's own parameters.
import { catalog } from '../core/catalog';
import type { OptionRow } from '../core/protocol';
import { showInputs } from '../ring/inputs';
import { examples } from '../work/examples';
import {
  choose,
  earlierSetup,
  replaceSetup,
  returnToEarlier,
  setup,
  tellOfEarlier,
  view,
} from '../work/work';
import { button, field, select } from './controls';
import { h } from './dom';
import { kernelOptionFields, optionField, parameterFields } from './fields';
import { kernelChoices, machineChoices } from './file-choices';

// The numbers that a sweep can vary stand in the bar, and all else under More.
const inBar = ({ swept, flag, words }: OptionRow) => swept && !flag && words.length === 0;

function examplePicker(): HTMLElement {
  const choices = () => [
    { value: '', label: 'Examples…' },
    ...examples.map(([label], i) => ({ value: String(i), label })),
    ...(earlierSetup.value ? [{ value: 'earlier', label: 'Back to my work' }] : []),
  ];
  const open = (value: string) => {
    const example = value === '' ? undefined : examples[Number(value)];
    if (value === 'earlier') returnToEarlier();
    else if (example && replaceSetup(example[1])) tellOfEarlier('The example is open.');
    if (view.value === 'lessons') view.value = 'ring';
  };
  const chosen = () => {
    const index = examples.findIndex(([, other]) => other === setup.value);
    return index < 0 ? '' : String(index);
  };
  return select(choices, chosen, open);
}

export function setupBar(): HTMLElement {
  const more = h(
    'details',
    { class: 'more' },
    h('summary', {}, 'More'),
    h(
      'div',
      {},
      catalog.options.filter((row) => !inBar(row)).map(optionField),
      kernelOptionFields(),
    ),
  );
  addEventListener(
    'pointerdown',
    ({ target }) => (more.open &&= target instanceof Node && more.contains(target)),
  );
  more.onkeydown = ({ key }) => void (more.open &&= key !== 'Escape');
  return h(
    'section',
    { class: 'setup', 'aria-label': 'The run' },
    field('Example', examplePicker()),
    field(
      'Kernel',
      select(
        kernelChoices,
        () => setup.value.kernel,
        (name) => choose('kernel', name),
      ),
    ),
    field(
      'Machine',
      select(
        machineChoices,
        () => setup.value.machine,
        (name) => choose('machine', name),
      ),
    ),
    catalog.options.filter(inBar).map(optionField),
    button('Your own numbers', showInputs, {
      class: 'hint',
      hidden: () => Object.keys(setup.value.inputs).length === 0,
    }),
    parameterFields(),
    more,
  );
}
