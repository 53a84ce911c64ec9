import { glyph } from '../glyph.js';

// Drawn for this project: the fallback character, then the rows from the top.
const ART = {
  battery: 'B .###. ##.## #...# #...# ##### ##### #####',
  batteryEmpty: 'b .###. ##.## #...# #...# #...# #...# #####',
  batteryFull: 'B .###. ##### ##### ##### ##### ##### #####',
  bell: '! ..#.. .###. .###. .###. ##### ..... ..#..',
  check: 'v ..... ....# ...## #.##. ###.. .#... .....',
  clock: 'o ..... .###. #.#.# #.### #...# .###. .....',
  cross: 'x ..... #...# ##.## .###. .###. ##.## #...#',
  drop: '* ..#.. ..#.. .#.#. .#.#. #...# #...# .###.',
  heart: '* ..... .#.#. ##### ##### ##### .###. ..#..',
  lock: 'L .###. #...# #...# ##### ##.## ##.## #####',
  pause: '| ..... ##.## ##.## ##.## ##.## ##.## .....',
  play: '> .#... .##.. .###. .#### .###. .##.. .#...',
  signal: 'Y ..... ....# ....# ..#.# ..#.# #.#.# #.#.#',
  speaker: '< ....# ...## .#### .#### .#### ...## ....#',
  thermometer: 'T ..#.. .#.#. .#.#. .###. .###. ##### ##### .###.',
  unlock: 'U .###. #.... #.... ##### ##.## ##.## #####',
  wifi: 'W ..... .###. #...# ..#.. .#.#. ..... ..#..',
};

/** The name of one of the {@link icons}. */
export type IconName =
  | 'battery'
  | 'batteryEmpty'
  | 'batteryFull'
  | 'bell'
  | 'check'
  | 'clock'
  | 'cross'
  | 'drop'
  | 'heart'
  | 'lock'
  | 'pause'
  | 'play'
  | 'signal'
  | 'speaker'
  | 'thermometer'
  | 'unlock'
  | 'wifi';

function buildIcons(art: Record<IconName, string>): Readonly<Record<IconName, string>> {
  const entries = Object.entries(art).map(([name, line]) => [
    name,
    glyph(line.slice(2).split(' '), { fallback: line.charAt(0) }),
  ]);
  return Object.freeze(Object.fromEntries(entries));
}

/** Small pictures to put into any text. Each takes one cell, and a glyph slot while it is on screen. */
export const icons: Readonly<Record<IconName, string>> = /* @__PURE__ */ buildIcons(ART);
