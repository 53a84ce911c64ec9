packages:
  - packages/*

# Each of these ships its binary in a package, so no install script has to run.
ignoredBuiltDependencies:
  - esbuild
  - koffi
