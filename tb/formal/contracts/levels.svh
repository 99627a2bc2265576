// The levels of ALUs between a port and the root.
localparam LEVEL_COUNT = RADIX == 4 ? ($clog2(PORTS) + 1) / 2 : $clog2(PORTS);
