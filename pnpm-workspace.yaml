packages:
  - packages/*
  - docs

# Each of these ships its binary in a package, so no install script has to run.
ignoredBuiltDependencies:
  - esbuild
  - koffi

# The benchmark and the tests give these drivers our ports, so their native I/O is left out.
overrides:
  johnny-five>browser-serialport: "-"
  johnny-five>firmata: "-"
  johnny-five>serialport: "-"
  lcd>onoff: "-"
  raspberrypi-liquid-crystal>i2c-bus: "-"
  raspberrypi-liquid-crystal>sleep: "-"
