// Reads the docs that the page shows: the texts become HTML templates, and the rest data.
import fs from 'node:fs';
import path from 'node:path';
import { Marked } from 'marked';

// The page has no files beside it, so links become plain text.
const markdown = new Marked({ renderer: { link: ({ text }) => text } });

/** @param {string} root */
export function readLessons(root) {
  const ids = fs.readdirSync(root).filter((name) => /^\d/.test(name));
  let templates = '';
  const lessons = ids.sort().map((id) => {
    const read = (/** @type {string} */ name) => fs.readFileSync(path.join(root, id, name), 'utf8');
    const text = read('README.md');
    templates += `<template id="lesson-${id}">${markdown.parse(text, { async: false })}</template>`;
    // The solutions stay out of the page.
    const names = fs
      .readdirSync(path.join(root, id))
      .filter((name) => /^(start|example)\./.test(name));
    return {
      id,
      title: /^# (.*)/.exec(text)?.[1],
      files: Object.fromEntries(names.map((name) => [name, read(name)])),
      .../** @type {object} */ (JSON.parse(read('lesson.json'))),
    };
  });
  return { lessons, templates };
}

/**
 * The kernel language from its instructions on. What comes before is about the command line.
 * @param {string} file
 */
export function readLanguage(file) {
  const text = fs.readFileSync(file, 'utf8');
  const start = text.indexOf('## Instructions');
  if (start < 0) throw new Error(`${file} has no section "Instructions"`);
  return `<template id="language">${markdown.parse(text.slice(start), { async: false })}</template>`;
}
