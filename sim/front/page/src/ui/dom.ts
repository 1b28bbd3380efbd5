// Makes elements. A string child always becomes text, never markup.
import { effect } from '@preact/signals-core';
import { busyWith } from './busy';

export type Child = Node | string | false | null | undefined | Child[];
type Value = string | number | boolean | null | undefined;
// A function is a listener if the name starts with "on", and otherwise is followed as it changes.
type Attributes = Record<string, Value | ((event: Event) => unknown)>;

function nodes(children: Child[]): (Node | string)[] {
  return children.flatMap((child) => (Array.isArray(child) ? nodes(child) : child ? [child] : []));
}

function setAttribute(element: Element, name: string, value: Value): void {
  if (typeof value === 'boolean' && !name.startsWith('aria-')) element.toggleAttribute(name, value);
  else if (value === null || value === undefined) element.removeAttribute(name);
  else element.setAttribute(name, String(value));
}

// The page is busy until a promise that the listener returns is settled.
function listen(element: Element, name: string, listener: (event: Event) => unknown): void {
  element.addEventListener(name, (event) => {
    const result = listener(event);
    if (result instanceof Promise) busyWith(result);
  });
}

function made<Made extends Element>(
  element: Made,
  attributes: Attributes,
  children: Child[],
): Made {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value !== 'function') setAttribute(element, name, value);
    else if (name.startsWith('on')) listen(element, name.slice(2), value);
    else effect(() => setAttribute(element, name, (value as () => Value)()));
  }
  element.append(...nodes(children));
  return element;
}

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  return made(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  return made(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...nodes(children));
}

// Fills the element again whenever a signal that `content` reads changes. It is followed for as
// long as the page lives, so `content` must not itself make anything that is followed.
export function live<Made extends Element>(element: Made, content: () => Child): Made {
  effect(() => fill(element, content()));
  return element;
}
