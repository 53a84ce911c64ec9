import { REPAIR_EVERY_MS } from '../bench.js';
import { FAULTS } from '../faults.js';
import type { Session, Update } from '../session.js';
import { button, card, checkbox, row } from './dom.js';

/** The buttons that break the module and mend it. */
export function faultPanel(session: Session, onTimed: (timed: boolean) => void) {
  let plugged = true;
  const faults = FAULTS.map((fault) => button(fault.label, () => session.inject(fault)));
  const plug = button('Unplug', () => session.setPlugged(!plugged));
  const repair = button('Repair now', () => session.repair('call'));
  repair.classList.add('pg-primary');
  const timed = checkbox(`Repair on a ${REPAIR_EVERY_MS / 1000} s timer`, true, onTimed);
  return {
    element: card('faults', 'Faults', row(...faults, plug), row(repair, timed)),
    show({ health }: Update) {
      plugged = health !== 'unplugged';
      plug.textContent = plugged ? 'Unplug' : 'Plug in';
      for (const fault of faults) fault.disabled = !plugged;
    },
  };
}
