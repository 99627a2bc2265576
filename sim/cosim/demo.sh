#!/bin/sh
# demo.sh PRN: the main job, on the built-in multiplier, checked against the sequential run.
set -eu
prn=$1

run_multiplier() {
    "$prn" run logic --bits 8 --cycles 20 --event-cost 1us "$@"
}

run_on_rtl() {
    run_multiplier --fabric rtl --nodes 4 --protocol timewarp --link-latency exp:20us --ack "$1"
}

# figure SUMMARY LABEL
figure() {
    printf '%s\n' "$1" | awk -F '  +' -v label="$2" '$2 == label { print $3; exit }'
}

row() {
    printf '  %-20s %18s %18s\n' "$@"
}

cat <<TEXT

Time Warp simulates an 8-bit multiplier, gate by gate, on 4 nodes with events of 1 us.
Their GVT comes from the Verilog reduction network: first through firmware on four
emulated 68020s, and then through four hard-wired GVT units.

TEXT
firmware=$(run_on_rtl tpa)
units=$(run_on_rtl count)

row '' '68020s' 'GVT units'
row '' '--ack tpa' '--ack count'
for label in 'Events committed' 'Events rolled back' 'Messages' 'Simulated time' 'GVT lag, mean' Digest; do
    row "$label" "$(figure "$firmware" "$label" | sed 's/µ/u/')" "$(figure "$units" "$label" | sed 's/µ/u/')"
done

expected=$(figure "$(run_multiplier --protocol sequential)" Digest)
if [ -z "$expected" ] || [ "$(figure "$firmware" Digest)" != "$expected" ] ||
    [ "$(figure "$units" Digest)" != "$expected" ]; then
    echo "FAILED: the sequential run has the digest $expected" >&2
    exit 1
fi
cat <<TEXT

OK: every product is right, and the sequential run has the same digest, $expected.

Next, try
  $prn reduce --vcd wave.vcd min:5,3,9,3 sum:1,2,3,4
  $prn run logic --fabric rtl --profile prototype --cycles 5 --report run.html
  $prn run phold --fabric model --nodes 256 --end 10 --ack count
TEXT
