#!/bin/bash
# Builds a guest from Debian's kernel and the Node on PATH, unless it is cached, and prints its folder.
# Kernel packages are downloaded and unpacked, never installed.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)

for tool in apt-get dpkg qemu-system-x86_64 cpio gcc make xz strip; do
  command -v $tool >/dev/null || {
    echo "$tool is missing. On Debian 12 for x86-64: apt-get install qemu-system-x86 cpio gcc make xz-utils libelf1" >&2
    exit 1
  }
done
image=$(apt-cache depends linux-image-amd64 2>/dev/null | awk '/Depends: linux-image/ { print $2 }') || true
[ -n "$image" ] || { echo "apt does not know linux-image-amd64. This needs Debian, after apt-get update" >&2; exit 1; }
release=${image#linux-image-}
version=$(apt-cache show --no-all-versions "$image" | awk '/^Version:/ { print $2 }')
node=$(node -p process.execPath)

key=$({ echo "$version"; cat "$here"/{build.sh,init,test-i2c.c} "$node"; } | sha256sum | cut -c1-16)
cache=$(dirname "$here")/node_modules/.cache/kernel
if [ -d "$cache/$key" ]; then echo "$cache/$key"; exit; fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir -p debs debian modules guest root/{bin,modules,dev,proc,sys,tmp,repo,results}

source=linux-source-$(cut -d. -f1,2 <<<"$version")
kbuild=$(apt-cache depends "linux-headers-$release" | awk '/Depends: linux-kbuild/ { print $2 }')
(cd debs && apt-get -qq download busybox-static \
  {"$image","linux-headers-$release","linux-headers-${release%-amd64}-common","$kbuild","$source"}="$version" >&2)
for deb in debs/*.deb; do dpkg -x "$deb" debian; done

# Debian leaves out gpio-sim and the interrupt simulator under it, so both are built here as modules.
xz -T0 -dc "debian/usr/src/$source.tar.xz" | tar -x -C modules --transform 's,.*/,,' \
  "$source"/drivers/gpio/{gpio-sim.c,gpiolib.h} "$source/kernel/irq/irq_sim.c"
# irq_to_desc() is not exported to modules.
sed -i 's/irq_to_desc(irqnum)/irq_data_to_desc(irq_get_irq_data(irqnum))/' modules/irq_sim.c
printf '#include <linux/module.h>\nMODULE_LICENSE("GPL");\n' >>modules/irq_sim.c
cp "$here/test-i2c.c" modules
echo 'obj-m := irq_sim.o gpio-sim.o test-i2c.o' >modules/Kbuild
headers=$work/debian/usr/src/linux-headers-$release
sed -i "s,/usr/src/,$work/debian/usr/src/,g" "$headers/Makefile"
make -s -j2 -C "$headers" M="$work/modules" CONFIG_DEBUG_INFO_BTF_MODULES= modules >&2

cp modules/*.ko root/modules
strip --strip-debug root/modules/*.ko
for name in virtio virtio_ring virtio_pci{,_modern_dev,_legacy_dev} netfs fscache 9p 9pnet{,_virtio} configfs i2c-{dev,stub}; do
  find debian -name "$name.ko" -exec cp {} root/modules \;
done
cp "$(find debian -type f -path '*bin/busybox')" root/bin
cp "$node" root/bin/node
for library in $(ldd "$node" | grep -o '/[^ ]*'); do cp -L --parents "$library" root; done
install -m755 "$here/init" root/init
(cd root && find . | cpio --quiet -o -H newc) >guest/initrd.cpio
cp "debian/boot/vmlinuz-$release" guest/vmlinuz

rm -rf "$cache"
mkdir -p "$cache"
mv guest "$cache/partial"
mv "$cache/partial" "$cache/$key"
echo "$cache/$key"
