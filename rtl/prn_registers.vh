// The register map. The C header and docs/registers.md are made from this file by registers.awk:
// lines that start with //| are the page's text, and each definition is a row of its tables.
`ifndef PRN_REGISTERS_VH
`define PRN_REGISTERS_VH

//| # Register map
//|
//| The core has an AP bus and a host bus for each port, and one master bus. Each spans 256 words
//| of 32 bits. Addresses here count words: multiply by 4 for bytes. Every access is a whole word.
//| What is not listed reads as 0 and ignores writes. A field is given as its mask.
//| [How the core works](hardware.md) has the timing.
//|
//| ## AP bus
//|
`define PRN_AP_STATUS 8'h00  // Read: the status word.
`define PRN_AP_LOCK 8'h01  // Read: the status word. Locks the output that it describes.
`define PRN_AP_WAIT 8'h02  // Read: as LOCK, but the 68020 bus first waits for the wake line.
`define PRN_AP_UNLOCK 8'h03  // Write: clears the owner bit, so OUTPUT follows the network.
`define PRN_AP_WAKE 8'h04  // Read, write: which of status bits 0 to 15 raise the wake line.
`define PRN_AP_TIMER 8'h05  // Write: clears EXPIRED, and sets it N minor cycles on; 0 never.
`define PRN_AP_SUBMIT 8'h06  // Write: hands INPUT to the network. Takes PRN_SUBMIT_KEEP or 0.
`define PRN_AP_JOIN 8'h07  // Write: the running program's number, which clears STALE.
`define PRN_AP_FIFO 8'h08  // Read: takes the oldest word from the host, or 0 if none.
`define PRN_AP_FIFO_LEVEL 8'h09  // Read: how many words FIFO can give.
`define PRN_AP_PUBLISH 8'h0a  // Write: shows HOST to the host, all words at once.
`define PRN_AP_CYCLES 8'h0b  // Read: minor cycles since reset.
`define PRN_AP_PROGRAM 8'h0c  // Read: the running program's NUMBER and SIZE.
`define PRN_AP_PORT 8'h0d  // Read: this port's number.
`define PRN_AP_VERSION 8'h0e  // Read: PRN_CORE_VERSION.
`define PRN_AP_WIDTHS 8'h0f  // Read: as the master's WIDTHS.
`define PRN_AP_INPUT 8'h20  // Write: 8 components of 4 words, the next vector to submit.
`define PRN_AP_OUTPUT 8'h40  // Read: 8 components of 4 words, the reduced vector.
`define PRN_AP_HOST 8'h80  // Write: up to 64 words for the host.
//|
//| Words of INPUT and HOST keep their values, so write only those that change. While FREE is
//| clear, a write to INPUT or SUBMIT waits, for at most one input cycle. A locked output stays as
//| it is until the next LOCK, WAIT or UNLOCK; there is no need to unlock between two locks.
//|
`define PRN_SUBMIT_KEEP 32'h00000001  // No later vector may replace this one before it is reduced.
//|
//| ### The words of a component
//|
//| Bits beyond DATA_W and TAG_W read as 0. The tag's top bit is the error flag. Components beyond
//| the vector's size read as 0. A word not yet submitted under the running program holds its part
//| of the operation's identity, whose tag is all ones below the error flag.
//|
`define PRN_WORD_DATA_HIGH 2'd0  // Data, bits 63 to 32.
`define PRN_WORD_DATA_LOW 2'd1  // Data, bits 31 to 0.
`define PRN_WORD_TAG_HIGH 2'd2  // Tag, bits 63 to 32.
`define PRN_WORD_TAG_LOW 2'd3  // Tag, bits 31 to 0.
`define PRN_COMPONENT_WORDS 4  // From one component to the next.
//|
//| ### The status word
//|
`define PRN_STATUS_CHANGED 32'h000000ff  // A bit for each component changed since the last lock.
`define PRN_STATUS_FIFO 32'h00000100  // FIFO holds a whole entry, or the rest of one.
`define PRN_STATUS_FREE 32'h00000200  // The input's owner bit is clear: a write will not wait.
`define PRN_STATUS_TAKEN 32'h00000400  // The last vector submitted is in the network.
`define PRN_STATUS_REDUCED 32'h00000800  // It is also in the newest output, at every port.
`define PRN_STATUS_EXPIRED 32'h00001000  // The timer has run out.
`define PRN_STATUS_STALE 32'h00002000  // Reprogrammed: INPUT and SUBMIT are ignored until JOIN.
`define PRN_STATUS_CURRENT 32'h00004000  // Not STALE, and the newest output is of this program.
`define PRN_STATUS_NUMBER 32'h00ff0000  // The number of the newest output's program.
`define PRN_STATUS_SIZE 32'h0f000000  // Its size; 0 before the first output.
//|
//| CHANGED also covers a value that changed and changed back, and every component of a program's
//| first output.
//|
//| ## Host bus
//|
`define PRN_HOST_STATUS 8'h00  // Read: FRESH and ROOM.
`define PRN_HOST_LOCK 8'h01  // Read: as STATUS. WORDS now holds what was last published.
`define PRN_HOST_PUSH 8'h02  // Write: adds a word to an entry. Waits while there is no room.
`define PRN_HOST_PUSH_LAST 8'h03  // Write: as PUSH, and ends the entry, which the AP now sees.
`define PRN_HOST_WORDS 8'h80  // Read: the AP's HOST words as of the last lock; at first 0.
//|
//| An entry must be no longer than the FIFO.
//|
`define PRN_HOST_FRESH 32'h00000001  // The AP has published since the last lock.
`define PRN_HOST_ROOM 32'hffff0000  // How many more words the FIFO takes.
//|
//| ## Host bus with a GVT unit
//|
//| With GVT_UNIT, the host bus has the AP bus's registers, less UNLOCK, TIMER and those of the host
//| link, and these besides. [The GVT unit](gvt-unit.md) says how to use them.
//|
`define PRN_UNIT_TIME_HIGH 8'h10  // Write: bits 63 to 32 of the time in later reports.
`define PRN_UNIT_TIME_LOW 8'h11  // Write: bits 31 to 0.
`define PRN_UNIT_CLOCK 8'h12  // Write: the clock and what it covers; also does a SUBMIT.
`define PRN_UNIT_CLOCK_KEEP 8'h13  // Write: as CLOCK, with PRN_SUBMIT_KEEP.
`define PRN_UNIT_SENT 8'h14  // Write: messages sent, and their earliest stamp; also as HOLD.
`define PRN_UNIT_HOLD 8'h15  // Write: holds COLOUR if HOLD is set, and else holds none.
`define PRN_UNIT_COLOUR 8'h16  // Read: the open COLOUR. A host that held none now holds it.
`define PRN_UNIT_COUNT 8'h17  // Write: starts counting, at a clock of 0. Read: COUNT_W.
`define PRN_UNIT_GVT 8'h18  // Read: 4 words, the earlier half of the horizon last locked.
//|
//| The status word has the open COLOUR as well. After a vector that must be kept, CLOCK, CLOCK_KEEP
//| and SUBMIT wait, for at most one input cycle. No other access ever waits. A report has these
//| fields:
//|
`define PRN_REPORT_DEPTH 32'h0000ffff  // CLOCK, SENT: with TIME, this makes the stamp.
`define PRN_REPORT_RECEIVED_0 32'h00ff0000  // CLOCK: messages of colour 0 received since the last.
`define PRN_REPORT_RECEIVED_1 32'hff000000  // CLOCK: those of colour 1.
`define PRN_REPORT_SENT 32'h00ff0000  // SENT: how many, which may be 0.
`define PRN_REPORT_COLOUR 32'h10000000  // SENT, HOLD: the colour.
`define PRN_REPORT_HOLD 32'h20000000  // SENT, HOLD: the host may send more in this colour.
//|
//| A unit that counts fills the first components, whose words the host must leave alone:
//|
`define PRN_COMPONENT_CLOCK 3'd0  // A minimum: the clock, with its depth in the tag.
`define PRN_COMPONENT_TRANSIT 3'd1  // A minimum: the earliest stamp sent and not yet retired.
`define PRN_COMPONENT_COUNT 3'd2  // A sum over all ports: sent less received, in the old epoch.
`define PRN_UNIT_COMPONENTS 3  // The host's own components begin here.
`define PRN_COUNT_IDLE 32'h00000001  // In COUNT's tag: the unit has nothing to retire.
`define PRN_COUNT_LEFT 32'h00000002  // Its host does not hold the old colour.
`define PRN_COUNT_OPEN 32'h00000004  // The colour that was open at the snapshot.
//|
//| ## Master bus
//|
`define PRN_MASTER_VERSION 8'h00  // Read: PRN_CORE_VERSION.
`define PRN_MASTER_WIDTHS 8'h01  // Read: the parameters of a vector.
`define PRN_MASTER_SHAPE 8'h02  // Read: the parameters of the network.
`define PRN_MASTER_LINK 8'h03  // Read: the parameters of the host link; 0 without one.
`define PRN_MASTER_LATENCY 8'h04  // Read: minor cycles from first read to last write, as measured.
`define PRN_MASTER_OPS 8'h05  // Write: the next program's operations, 4 bits a component.
`define PRN_MASTER_SCOPES 8'h06  // Write: its scopes, 4 bits a component.
`define PRN_MASTER_PROGRAM 8'h07  // Write: SIZE, which starts it. Read: all four fields.
`define PRN_MASTER_ROW 8'h08  // Write: the TARGET and COMPONENT that MASK stands for.
`define PRN_MASTER_OPTIONS 8'h10  // Read: what the core adds or leaves out; 0 with the defaults.
`define PRN_MASTER_MASK 8'h20  // Write: 32 words, a bit for each source that the target reads.
`define PRN_MASTER_ENDS 8'h40  // Write: 32 words, a bit for each port that ends a group.
//|
//| Component 0, and port 0, have the lowest bits of the first word. A program starts with the next
//| input cycle, and until then writes on this bus wait. It gets the next number, returns every
//| input to the identity, drops vectors that were still waiting, and makes every port STALE.
//| OPS, SCOPES and ENDS carry over to later programs; masks start empty for each. After reset,
//| program 0 runs with every port joined, and sums all COMPONENTS over all ports. A core without
//| SUM uses its first operation there instead.
//|
`define PRN_PROGRAM_SIZE 32'h0000000f  // Components in a vector, 2 to COMPONENTS.
`define PRN_PROGRAM_NUMBER 32'h0000ff00  // Counts programs, and wraps.
`define PRN_PROGRAM_BUSY 32'h00010000  // The program last written has no whole output yet.
`define PRN_PROGRAM_REFUSED 32'h00020000  // The last was ignored, for its size or an operation.
`define PRN_ROW_COMPONENT 32'h00000007  // The mask's component.
`define PRN_ROW_TARGET 32'h03ff0000  // The port that reads the result.
//|
//| ### Operations
//|
`define PRN_OP_SUM 3'd0  // Wraps. As AND, OR and XOR, it carries the smallest tag.
`define PRN_OP_MIN 3'd1  // Unsigned. Carries the winner's tag; in a tie the smaller tag wins.
`define PRN_OP_MAX 3'd2  // Unsigned.
`define PRN_OP_SMIN 3'd3  // Signed.
`define PRN_OP_SMAX 3'd4  // Signed.
`define PRN_OP_AND 3'd5  // Bitwise.
`define PRN_OP_OR 3'd6  // Bitwise.
`define PRN_OP_XOR 3'd7  // Bitwise.
//|
//| ### Scopes
//|
//| A scope that the network lacks acts as ALL.
//|
`define PRN_SCOPE_ALL 2'd0  // Every port.
`define PRN_SCOPE_PREFIX 2'd1  // Prefix network: from port 0 to the end of the target's group.
`define PRN_SCOPE_SUFFIX 2'd2  // Prefix network: from the start of its group to the last port.
`define PRN_SCOPE_MASKED 2'd3  // Target-specific network: the sources in the target's mask.
//|
//| ### Version and parameters
//|
`define PRN_CORE_VERSION 32'h50520100  // "PR", then the major and the minor version.
`define PRN_WIDTHS_DATA 32'h000000ff  // DATA_W.
`define PRN_WIDTHS_TAG 32'h0000ff00  // TAG_W.
`define PRN_WIDTHS_COMPONENTS 32'h000f0000  // COMPONENTS.
`define PRN_SHAPE_PORTS 32'h00000fff  // PORTS.
`define PRN_SHAPE_TREES 32'h00fff000  // TREES on a target-specific network, else 1.
`define PRN_SHAPE_NETWORK 32'h0f000000  // NETWORK, one of the three below.
`define PRN_NETWORK_GLOBAL 0  // One tree, whose result every port gets.
`define PRN_NETWORK_TARGET 1  // A mask for each target and component.
`define PRN_NETWORK_PREFIX 2  // Prefixes and suffixes of the ports.
`define PRN_LINK_FIFO_DEPTH 32'h0000ffff  // FIFO_DEPTH.
`define PRN_LINK_HOST_WORDS 32'h00ff0000  // HOST_WORDS.
`define PRN_OPTIONS_OMITTED 32'h000000ff  // A bit for each operation that OPERATIONS leaves out.
`define PRN_OPTIONS_NO_TIMER 32'h00000100  // TIMER is 0, so EXPIRED is never set.
`define PRN_OPTIONS_RADIX_4 32'h00000200  // RADIX is 4.
`define PRN_OPTIONS_LANES 32'h00003000  // The base 2 logarithm of LANES.

`endif
