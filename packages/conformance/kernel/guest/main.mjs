// Runs in the guest: the library scenarios, then the `lcm` commands that the host asked for.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { heldLines, observe } from './machine.mjs';
import { scenarios } from './scenarios.mjs';

async function lcm({ args, interrupt }) {
  const child = spawn('node', ['/repo/packages/cli/bin/lcm.js', ...args], {
    cwd: '/results',
    stdio: ['pipe', 'ignore', 'pipe'],
  });
  const ended = Promise.all([once(child, 'exit'), text(child.stderr)]);
  let holding;
  if (interrupt) {
    // Standard input stays open, so the command waits for more.
    child.stdin.write(interrupt);
    while (child.exitCode === null && !heldLines().length) await setTimeout(200);
    holding = heldLines();
    child.kill('SIGINT');
  } else child.stdin.end();
  const [[status], stderr] = await ended;
  child.stdin.destroy();
  return { status, stderr, holding };
}

const outcomes = {};
for (const [name, scenario] of Object.entries(scenarios)) outcomes[name] = await observe(scenario);
for (const [name, command] of Object.entries(JSON.parse(readFileSync('/results/commands.json', 'utf8')))) {
  outcomes[name] = await observe(() => lcm(command));
}
writeFileSync('/results/outcomes.json', JSON.stringify(outcomes));
