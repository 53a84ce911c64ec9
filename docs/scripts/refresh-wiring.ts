// The wiring is committed, so that the guide is complete where it is read as plain Markdown.
import { readFileSync, writeFileSync } from 'node:fs';
import { withWiring } from './wiring.js';

const guide = new URL('../guide/first-display.md', import.meta.url);
writeFileSync(guide, withWiring(readFileSync(guide, 'utf8')));
