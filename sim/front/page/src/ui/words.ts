// Numbers as the page writes them.
export const count = (number: number) => number.toLocaleString('en-US');
export const percent = (share: number) => `${(100 * share).toFixed(1)}\u00a0%`;
// A share of the peak means nothing for a problem that counts no flops.
export const ofPeak = (flops: number, share: number) => (flops > 0 ? percent(share) : '–');
export const signed = (number: number) => (number < 0 ? `−${-number}` : `+${number}`);
export const plural = (number: number, noun: string) =>
  `${count(number)} ${noun}${number === 1 ? '' : 's'}`;
// A name at the start, such as my-systolic.ring or y[3], keeps its spelling.
export const capitalised = (text: string) =>
  /^\S*[-./_[]\w/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);

// The shortest text that gives this binary32 number back, or one with so many digits.
function numberText(value: number, most: number): string {
  for (let digits = 1; ; ++digits) {
    const rounded = Number(value.toPrecision(digits));
    const enough = digits >= most && (!Number.isInteger(value) || Math.abs(value) >= 1e6);
    if (enough || Math.fround(rounded) === Math.fround(value)) return String(rounded);
  }
}

// An entry of a matrix from its one or two parts: "3", "1.5-2i", or a dot if it is not written.
export function entryText(parts: (number | string | null)[], digits = 9): string {
  if (parts.length === 0 || parts.includes(null)) return '·';
  const [re = '', im] = parts.map((part) =>
    typeof part === 'number' ? numberText(part, digits) : String(part),
  );
  return im === undefined ? re : `${re}${im.startsWith('-') ? '' : '+'}${im}i`;
}
