import { findModule } from '@lcm/emulator/modules';
import { firstCommand, firstProgram } from '../../packages/cli/src/info/first-program.js';
import { connectionOf } from '../../packages/cli/src/info/header.js';

/** A module's hazards, wiring, first command and program as Markdown, from the code behind `lcm info`. */
function wiringSection(id: string): string {
  const module = findModule(id);
  const { packages, lines } = firstProgram(module);
  return [
    `${module.description}.`,
    '',
    '> [!WARNING]',
    ...module.hazards.map((hazard) => `> - ${hazard}`),
    '',
    '| Pin | Name | Connect to |',
    '| --- | --- | --- |',
    ...module.pins.map((pin) => `| ${pin.number} | ${pin.name} | ${connectionOf(module, pin)} |`),
    '',
    '```sh',
    firstCommand(module),
    `npm install ${packages.join(' ')}`,
    '```',
    '',
    '```ts',
    ...lines,
    '```',
  ].join('\n');
}

/** A page with the text between each `<!-- wiring ID -->` and `<!-- end -->` written anew. */
export function withWiring(page: string): string {
  return page.replace(
    /(<!-- wiring (\S+) -->)[\s\S]*?(<!-- end -->)/g,
    (_, start: string, id: string, end: string) => `${start}\n\n${wiringSection(id)}\n\n${end}`,
  );
}
