import type { I2cTarget } from '../chips/chip.js';

/** Told of each address byte. Returns the device that is to get the message, if there is one. */
export type Addressed = (address: number, acknowledged: boolean) => I2cTarget | undefined;

/**
 * Decodes SCL and SDA, and passes on what was acknowledged.
 *
 * Where both lines move in one sample, SDA is taken to have moved while SCL was low, as it does in a sound
 * message. Only on an idle bus does their falling together count as a START.
 */
export class I2cDecoder {
  readonly #addressed: Addressed;
  #scl: boolean | undefined;
  #sda = true;
  #phase: 'idle' | 'address' | 'write' | 'read' | 'ignore' = 'idle';
  #bits = 0;
  #byte = 0;
  #target: I2cTarget | undefined;

  constructor(addressed: Addressed) {
    this.#addressed = addressed;
  }

  sample(timeNs: number, scl: boolean, sda: boolean): void {
    const [sclWas, sdaWas] = [this.#scl, this.#sda];
    this.#scl = scl;
    this.#sda = sda;
    if (sclWas === undefined) {
      // An analyser that triggers on SDA falling begins just after the START.
      if (scl && !sda) this.#phase = 'address';
    } else if (!sclWas) {
      if (scl) this.#clock(timeNs, sda);
    } else if (sdaWas && !sda && (scl || this.#phase === 'idle')) {
      this.#phase = 'address';
      this.#bits = 0;
    } else if (!sdaWas && sda && scl) {
      this.#target?.stop?.(timeNs);
      this.#target = undefined;
      this.#phase = 'idle';
    }
  }

  #clock(timeNs: number, sda: boolean): void {
    if (this.#phase === 'idle' || this.#phase === 'ignore') {
      this.#phase = 'ignore';
      return;
    }
    if (this.#bits++ < 8) {
      this.#byte = ((this.#byte << 1) | Number(sda)) & 0xff;
      return;
    }
    this.#bits = 0;
    const acknowledged = !sda;
    if (this.#phase === 'address') {
      const reading = (this.#byte & 1) === 1;
      const target = this.#addressed(this.#byte >> 1, acknowledged);
      if (target !== this.#target) this.#target?.stop?.(timeNs);
      this.#target = acknowledged ? target : undefined;
      this.#target?.start(timeNs, reading);
      this.#phase = reading ? 'read' : 'write';
    } else if (this.#phase === 'write' && acknowledged) this.#target?.write(timeNs, this.#byte);

    if (!acknowledged) this.#phase = 'ignore';
    else if (this.#phase === 'read') this.#target?.read(timeNs);
  }
}
