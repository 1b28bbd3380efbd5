// Numbers as the page writes them.
export const count = (number: number) => number.toLocaleString('en-US');
export const percent = (share: number) => `${(100 * share).toFixed(1)}\u00a0%`;
export const signed = (number: number) => (number < 0 ? `−${-number}` : `+${number}`);
export const plural = (number: number, noun: string) =>
  `${count(number)} ${noun}${number === 1 ? '' : 's'}`;
// A file's or a kernel's name at the start, such as my-systolic.ring, keeps its spelling.
export const capitalised = (text: string) =>
  /^\S*[-./_]\w/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);
