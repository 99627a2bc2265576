#!/bin/sh
# deb.sh TREE VERSION FOLDER: packs the installation in TREE/debian/prn, into FOLDER.
set -eu
umask 022
version=$2
folder=$(realpath "$3")
cd "$1"
root=debian/prn

# The packages whose libraries these files load.
needs() {
    dpkg-shlibdeps -O --warnings=0 -xprn "$@" | sed 's/^shlibs:Depends=//'
}

mkdir "$root/DEBIAN"
echo 'Source: prn' >debian/control
printf "%s ${version%%.*} prn (>= $version)\n" libprn libprn-driver >"$root/DEBIAN/shlibs"
echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"
strip --strip-unneeded "$root"/usr/bin/* "$root"/usr/lib/libprn*.so.*.* "$root"/usr/lib/prn/*.so
strip --strip-debug "$root"/usr/lib/libprn*.a
gzip -9n "$root/usr/share/man/man1/prn.1"

# MPI is large, and only its own fabric and the ROSS layer load it.
lib=$root/usr/lib
depends=$(needs "$root"/usr/bin/* "$lib"/libprn.so.*.* "$lib"/libprn-driver.so.*.* "$lib/prn/rtl.so")
recommends=$(needs "$lib/prn/mpi.so" "$lib"/libprn-ross.so.*.*)

cat >"$root/DEBIAN/control" <<CONTROL
Package: prn
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: ${DEBFULLNAME:-The prn developers} <${DEBEMAIL:-root@localhost}>
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: $depends
Recommends: $recommends, openmpi-bin, pkg-config
Section: science
Priority: optional
Description: parallel reduction network and discrete event simulation engine
 A hardware tree that computes minima, sums and global virtual time over all
 nodes of a parallel machine, with its firmware, a C driver, and an engine that
 runs one model under many synchronisation protocols with one result.
CONTROL

dpkg-deb --root-owner-group -Zgzip --build "$root" "$folder"
