#!/bin/sh
# Searches one variant of a model: check.sh MODEL FOLDER VERDICT -DMACRO...
# The verdict is `sound`, or the fault that Spin must find: `too-high`, `stuck` or `restless`.
set -eu
model=$(cd "$(dirname "$0")" && pwd)/$1.pml
folder=$2 verdict=$3
shift 3

case $verdict in
sound) expected='errors: 0$' ;;
too-high) expected='assertion violated (gvt<=true_gvt)' ;;
stuck) expected='assertion violated (final_gvt==255)' ;;
restless) expected='non-progress cycle (at depth' ;;
*) echo "check.sh: '$verdict' is no verdict" >&2 && exit 2 ;;
esac

fail() {
    cat pan.log >&2
    echo "$folder: $1" >&2
    exit 1
}

rm -rf "$folder" && mkdir -p "$folder" && cd "$folder"
spin "$@" -a "$model"
gcc -O1 -w -DNP -DNOREDUCE -DNOFAIR -DMEMLIM=2048 pan.c -o pan
./pan -l -b -n -m2000 -w22 > pan.log || fail "pan failed"

grep -q "$expected" pan.log || fail "the verdict should be '$verdict'"
# pan reports no errors even if it gave up.
if [ "$verdict" = sound ] && grep -Eq 'not completed|too small|out of memory|MEMLIM' pan.log; then
    fail "the search is incomplete"
fi
printf '  SPIN      %s: %s, %s states\n' "${folder##*/}" "$verdict" \
    "$(awk '/states, stored/ { print $1 }' pan.log)"
