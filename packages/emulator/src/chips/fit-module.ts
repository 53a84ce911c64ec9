import type { Pin } from '../modules/types.js';
import type { ModuleInfo } from '../modules.js';
import { checkSelectTable, type SelectTable, selectSignals } from './ks0108/selects.js';
import { checkPanel, type Panel } from './ra8820/panels.js';
import type { ChipOptions } from './registry.js';

/** The module with a glass of another size: the same dots and margins. */
function resized(module: ModuleInfo, { width, height }: Panel): ModuleInfo {
  if (width === module.width && height === module.height) return module;
  const { geometry } = module;
  const grow = <T extends Panel>(size: T): T => ({
    ...size,
    width: Math.round((size.width + (width - module.width) * geometry.dotPitch.width) * 100) / 100,
    height: Math.round((size.height + (height - module.height) * geometry.dotPitch.height) * 100) / 100,
  });
  return {
    ...module,
    description: `${width}x${height} dots, ${module.chip}`,
    generic: true,
    width,
    height,
    geometry: {
      ...geometry,
      outline: grow(geometry.outline),
      viewArea: grow(geometry.viewArea),
      activeArea: grow(geometry.activeArea),
    },
  };
}

/** The module with other select lines, which take the place of its own on the connector. */
function withSelects(module: ModuleInfo, chipSelects: SelectTable): ModuleInfo {
  if (JSON.stringify(chipSelects) === JSON.stringify(module.chipSelects)) return module;
  const selects = selectSignals(chipSelects).map(
    (signal): Omit<Pin, 'number'> => ({ name: signal, role: 'signal', signal, description: 'Chip select' }),
  );
  const pins = module.pins
    .flatMap((pin) => (pin.signal === 'CS1' ? selects : pin.signal?.startsWith('CS') ? [] : [pin]))
    .map((pin, index) => ({ ...pin, number: index + 1 }));
  const size = { width: chipSelects.length * 64, height: module.height };
  return resized({ ...module, generic: true, chipSelects, pins }, size);
}

/** An RA8820 module strapped for a 6800 bus. */
function with6800(module: ModuleInfo): ModuleInfo {
  const pins = module.pins.map((pin): Pin => {
    if (pin.signal === 'WR')
      return { ...pin, name: 'R/W', signal: 'RW', description: 'High reads, low writes' };
    return pin.signal === 'RD' ? { ...pin, name: 'E', signal: 'E', description: 'Enable' } : pin;
  });
  return { ...module, generic: true, interface: '6800', pins };
}

/** The module as the options change it: a KS0108's select table, and so its width, or an RA8820's panel and bus. */
export function fitModule(module: ModuleInfo, { chipSelects, panel, mpu }: ChipOptions): ModuleInfo {
  if (module.controller === 'ks0108' && chipSelects !== undefined) {
    return withSelects(module, checkSelectTable(chipSelects));
  }
  if (module.controller !== 'ra8820') return module;
  const strapped = mpu === '6800' ? with6800(module) : module;
  return panel === undefined ? strapped : resized(strapped, checkPanel(panel));
}
