// Opens a device node that does not exist. Arguments: `import` or `require`, `i2c` or `gpio`, and the path.
const [how, kind, path] = process.argv.slice(2);
const load = async (specifier) => (how === 'import' ? import(specifier) : require(specifier));
const koffiLoaded = () => process.report.getReport().sharedObjects.some((file) => file.includes('koffi'));

async function main() {
  const { LcmError } = await load('@lcm/core');
  const { openBackpack, openGpio } = await load(`@lcm/bus-${kind}/linux`);
  const before = koffiLoaded();
  const opening =
    kind === 'i2c' ? openBackpack({ bus: path }) : openGpio({ chip: path, rs: 0, e: 1, data: [2, 3, 4, 5] });
  const error = await opening.catch((reason) => reason);
  const { code, message } = error;
  const koffi = { before, after: koffiLoaded() };
  console.log(JSON.stringify({ isLcmError: error instanceof LcmError, code, message, koffi }));
}

main();
