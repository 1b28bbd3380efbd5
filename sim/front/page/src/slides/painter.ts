// Redraws a part of the page as plain SVG: shapes and texts that any slide program can show. It
// knows as much of CSS as the page's own styles use.
import { svg, type Child } from '../ui/dom';

const svgProperties =
  `fill stroke stroke-width stroke-dasharray stroke-linecap stroke-linejoin opacity
  font-family font-size font-weight text-anchor dominant-baseline display`.split(/\s+/);
const colour = /(rgba?|color)\([^)]*\)/g;

const visible = (paint: string) => !/^rgba\(.*, 0\)$/.test(paint);
// Not every program reads color(srgb …).
function plain(paint: string): string {
  if (!paint.startsWith('color')) return paint;
  const parts = (paint.match(/[\d.]+/g) ?? []).map((part, i) =>
    i < 3 ? Math.round(255 * Number(part)) : part,
  );
  return `rgba(${parts.join()})`;
}

const frameOf = ({ x, y, width, height }: DOMRect) => ({ x, y, width, height });

function rect(box: DOMRect, style: CSSStyleDeclaration, attributes = {}, inset = 0): SVGElement {
  const shorter = Math.min(box.width, box.height);
  const radius = style.borderTopLeftRadius;
  return svg('rect', {
    x: box.x + inset,
    y: box.y + inset,
    width: Math.max(0, box.width - 2 * inset),
    height: Math.max(0, box.height - 2 * inset),
    rx: Math.min(shorter / 2, parseFloat(radius) * (radius.endsWith('%') ? shorter / 100 : 1)),
    ...attributes,
  });
}

function surface(box: DOMRect, style: CSSStyleDeclaration): Child {
  const line = (stroke: string, width: number, inset: number, dashed = false) =>
    rect(
      box,
      style,
      { fill: 'none', stroke, 'stroke-width': width, 'stroke-dasharray': dashed ? '3 3' : null },
      inset,
    );
  const [top, left] = [parseFloat(style.borderTopWidth), parseFloat(style.borderLeftWidth)];
  // A gradient is a bar that fills up, or else a hatching, which becomes a tint.
  const [filled, ...rest] = style.backgroundImage.match(colour) ?? [];
  const share = Math.min(100, parseFloat(/([\d.]+)%/.exec(style.backgroundImage)?.[1] ?? '100'));
  const inner = /^(rgba?\([^)]*\)) 0px 0px 0px ([\d.]+)px inset/.exec(style.boxShadow);
  const outline = style.outlineStyle === 'solid' ? parseFloat(style.outlineWidth) : 0;
  return [
    visible(style.backgroundColor) && rect(box, style, { fill: style.backgroundColor }),
    share < 100 && rect(box, style, { fill: rest.at(-1) }),
    filled && rect(box, style, { fill: plain(filled), width: (box.width * share) / 100 }),
    top > 0 &&
      left > 0 &&
      visible(style.borderTopColor) &&
      line(style.borderTopColor, top, top / 2, style.borderTopStyle === 'dashed'),
    inner && line(inner[1] ?? '', Number(inner[2]), Number(inner[2]) / 2),
    outline > 0 && line(style.outlineColor, outline, -outline / 2),
  ];
}

function words(text: string, box: DOMRect, style: CSSStyleDeclaration, fit = true): Child {
  return svg(
    'text',
    {
      x: box.x.toFixed(1),
      y: (box.y + box.height / 2 + 0.36 * parseFloat(style.fontSize)).toFixed(1),
      // The program that shows it may lack the font.
      textLength: fit && text.length > 1 ? box.width.toFixed(1) : null,
      fill: style.color,
      'font-family': style.fontFamily,
      'font-size': style.fontSize,
      'font-weight': Math.round(Number(style.fontWeight) / 100) * 100,
      'font-style': style.fontStyle === 'normal' ? null : style.fontStyle,
    },
    text,
  );
}

// One text for each line that the browser has broken it into.
function lines(node: Text, style: CSSStyleDeclaration): Child {
  if (!visible(style.color)) return null;
  const range = document.createRange();
  const boxOf = (from: number, to: number) => {
    range.setStart(node, from);
    range.setEnd(node, to);
    return range.getBoundingClientRect();
  };
  const runs: { from: number; to: number; y: number }[] = [];
  for (const { index, 0: word } of node.data.matchAll(/\S+/g)) {
    const [last, to] = [runs.at(-1), index + word.length];
    const { y } = boxOf(index, to);
    if (last?.y === y) last.to = to;
    else runs.push({ from: index, to, y });
  }
  return runs.map(({ from, to }) =>
    words(node.data.slice(from, to).replace(/\s+/g, ' '), boxOf(from, to), style),
  );
}

// A drawing keeps its shapes, and takes along the styles that the page gives them.
function drawing(original: SVGSVGElement): SVGElement {
  const copy = original.cloneNode(true) as SVGSVGElement;
  const copies = [copy, ...copy.querySelectorAll('*')];
  for (const [i, element] of [original, ...original.querySelectorAll('*')].entries()) {
    const style = getComputedStyle(element);
    for (const name of ['class', 'style']) copies[i]?.removeAttribute(name);
    for (const name of svgProperties) copies[i]?.setAttribute(name, style.getPropertyValue(name));
  }
  for (const sheet of copy.querySelectorAll('style')) sheet.remove();
  for (const [name, value] of Object.entries(frameOf(original.getBoundingClientRect())))
    copy.setAttribute(name, String(value));
  return copy;
}

function contents(element: Element, box: DOMRect, style: CSSStyleDeclaration): Child {
  if (element instanceof HTMLSelectElement || element instanceof HTMLInputElement) {
    const text =
      element instanceof HTMLInputElement ? element.value : element.selectedOptions[0]?.text;
    return words(text ?? '', new DOMRect(box.x + 8, box.y, box.width, box.height), style, false);
  }
  const depth = (node: Node) =>
    (node instanceof Element && parseInt(getComputedStyle(node).zIndex)) || 0;
  return [...element.childNodes]
    .sort((a, b) => depth(a) - depth(b))
    .map((node) =>
      node instanceof Text ? lines(node, style) : node instanceof Element && paint(node),
    );
}

let clips = 0;

function paint(element: Element): Child {
  const style = getComputedStyle(element);
  if (style.display === 'none' || element.matches('[type=range], .file-tools, .cm-layer'))
    return null;
  if (element instanceof SVGSVGElement) return drawing(element);
  if (!(element instanceof HTMLElement)) return null;
  // What is turned is measured upright, and turned again in the picture.
  const [degrees, own] = [parseFloat(style.rotate), element.style.rotate];
  if (degrees) element.style.rotate = 'none';
  const box = element.getBoundingClientRect();
  const id = style.overflow === 'visible' ? null : `clip-${++clips}`;
  const group = svg(
    'g',
    {
      opacity: style.opacity === '1' ? null : style.opacity,
      transform: degrees
        ? `rotate(${degrees} ${box.x + box.width / 2} ${box.y + box.height / 2})`
        : null,
    },
    surface(box, style),
    id
      ? [
          svg('clipPath', { id }, rect(box, style)),
          svg('g', { 'clip-path': `url(#${id})` }, contents(element, box, style)),
        ]
      : contents(element, box, style),
  );
  if (degrees) element.style.rotate = own;
  return group.attributes.length > 0 ? group : [...group.children];
}

export interface Picture {
  text: string;
  width: number;
  height: number;
}

export function pictureOf(element: Element): Picture {
  const frame = frameOf(element.getBoundingClientRect());
  const { x, y, width, height } = frame;
  const rules = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules]);
  const fonts = rules.filter((rule) => rule instanceof CSSFontFaceRule).map((rule) => rule.cssText);
  clips = 0;
  const picture = svg(
    'svg',
    { width, height, viewBox: `${x} ${y} ${width} ${height}` },
    svg('style', {}, fonts.join('\n'), '\ntext { font-variant-ligatures: none; }'),
    svg('rect', { ...frame, fill: getComputedStyle(document.body).backgroundColor }),
    paint(element),
  );
  return { text: new XMLSerializer().serializeToString(picture), width, height };
}
