// Prints the names that each given entry point exports to `import` and to `require`.
async function main() {
  const imported = {};
  const required = {};
  for (const specifier of process.argv.slice(2)) {
    imported[specifier] = Object.keys(await import(specifier)).sort();
    required[specifier] = Object.keys(require(specifier)).sort();
  }
  console.log(JSON.stringify({ imported, required }));
}

main();
