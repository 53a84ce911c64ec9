import type { CharacterFrame } from '@lcm/core';
import { type Controller, SPACE } from './controller.js';

/**
 * Brings the chip to `codes` and `glyphs` in an order that shows no cell a glyph meant for another: a slot changes
 * after the cells that leave it, and before the cells that come to it.
 */
export function paint(chip: Controller, codes: Uint8Array, glyphs: CharacterFrame['glyphs'] = []): void {
  const { ddram, cgram } = chip;
  const waiting = new Map<number, Uint8Array>();
  glyphs.forEach((glyph, slot) => {
    if (!glyph) return;
    const rows = new Uint8Array(8);
    rows.set(glyph);
    if (rows.some((row, y) => row !== cgram[slot * 8 + y])) waiting.set(slot, rows);
  });
  const leaves = (address: number, slot?: number) => ddram[address] === slot && codes[address] !== slot;

  for (let round = 0; waiting.size; round++) {
    const before = waiting.size;
    const next = cgram.slice();
    for (const [slot, rows] of waiting) {
      if (ddram.some((_, address) => leaves(address, slot))) continue;
      next.set(rows, slot * 8);
      waiting.delete(slot);
    }
    chip.writeCgram(next);
    // Cells that trade changing slots wait for each other. Those leaving one slot go blank meanwhile.
    const [blocked] = round && waiting.size === before ? waiting.keys() : [];
    chip.writeDdram(
      codes.map((code, address) => {
        if (!waiting.has(code)) return code;
        return leaves(address, blocked) ? SPACE : (ddram[address] as number);
      }),
    );
  }
  chip.writeDdram(codes);
}
