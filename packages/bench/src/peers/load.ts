import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { type Clock, systemClock } from '@lcm/core';

/** Virtual time that passes each time a busy-wait looks at the clock. It divides every wait of the peers. */
const LOOK_NS = 250;

/** The globals through which the peers wait. Real time keeps Node's own. */
function timeGlobals(clock: Clock): Record<string, unknown> {
  if (clock === systemClock) return {};
  const hrtime = (since?: readonly [number, number]) => {
    if (since) clock.spinUntil(clock.now() + LOOK_NS);
    const ns = clock.now() - (since ? since[0] * 1e9 + since[1] : 0);
    return [Math.floor(ns / 1e9), ns % 1e9];
  };
  return {
    process: Object.create(process, { hrtime: { value: hrtime } }),
    setTimeout(callback: () => void, ms: number) {
      const dueNs = clock.now() + ms * 1e6;
      return setImmediate(() => {
        clock.spinUntil(dueNs);
        callback();
      });
    },
    clearTimeout: clearImmediate,
  };
}

/**
 * Runs an installed CommonJS package from its own files, unchanged, in `clock`'s time and with `modules` in place
 * of those dependencies. Each call gives a fresh copy, and nothing outside that copy is patched.
 */
export function loadPackage<T>(name: string, clock: Clock, modules: Record<string, unknown> = {}): T {
  const globals = timeGlobals(clock);
  const loaded = new Map<string, { exports: unknown }>();

  function load(filename: string): unknown {
    let module = loaded.get(filename);
    if (module) return module.exports;
    module = { exports: {} };
    loaded.set(filename, module);
    const nodeRequire = createRequire(filename);
    const require = (id: string) =>
      modules[id] ?? (id.startsWith('.') ? load(nodeRequire.resolve(id)) : nodeRequire(id));
    const scope = { module, exports: module.exports, require, ...globals };
    compileFunction(readFileSync(filename, 'utf8'), Object.keys(scope), { filename })(
      ...Object.values(scope),
    );
    return module.exports;
  }

  return load(createRequire(import.meta.url).resolve(name)) as T;
}
