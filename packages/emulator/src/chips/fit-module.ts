import type { ModuleInfo } from '../modules.js';
import { checkSelectTable } from './ks0108/selects.js';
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

/** The module as the options change it: a KS0108's select table, and so its width, or an RA8820's panel. */
export function fitModule(module: ModuleInfo, options: ChipOptions): ModuleInfo {
  if (module.controller === 'ks0108' && options.chipSelects !== undefined) {
    const chipSelects = checkSelectTable(options.chipSelects);
    return resized({ ...module, chipSelects }, { width: chipSelects.length * 64, height: module.height });
  }
  if (module.controller === 'ra8820' && options.panel !== undefined) {
    return resized(module, checkPanel(options.panel));
  }
  return module;
}
