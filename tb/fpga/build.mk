# The HX8K's netlist, exactly as nextpnr gets it, as a virtual board. Its cells are the models that
# come with Yosys, and it keeps the real board's 17 clocks in a bit.
APT_PACKAGES += iverilog

TEST_NEEDS += $(BUILD)/board/hx8k-netlist/prn-virtual-board

ICE40_CELLS = $$(dirname $$(command -v yosys))/../share/yosys/ice40/cells_sim.v

# Single-bit nets spare Verilator from false loops through the carry chains.
$(BUILD)/fpga/hx8k/netlist.v: $(BUILD)/fpga/hx8k/netlist.json
	$(call say,YOSYS)
	yosys -q -p 'read_json $<; splitnets; opt_clean -purge; write_verilog -noattr $@'

# Of two modules with one name the first counts, and Yosys's PLL is an empty box.
$(BUILD)/board/hx8k-netlist/Vboard__ALL.a: $(BUILD)/fpga/hx8k/netlist.v $(BOARD_GLUE)
	$(call verilate_board,$(hx8k_CLOCK),17,-O1,--top-module prn_hx8k -Wno-lint -Wno-MODDUP \
	    --timescale 1ps/1ps -DNO_ICE40_DEFAULT_ASSIGNMENTS $< sim/board/SB_PLL40_CORE.v $(ICE40_CELLS))

TEST_NEEDS += $(BUILD)/tb/fpga/slow_adapter.so

$(BUILD)/tb/fpga/slow_adapter.so: tb/fpga/slow_adapter.c
	@mkdir -p $(@D)
	$(call say,CC,$<)
	$(CC) -D_GNU_SOURCE $(WARNINGS) -shared -fPIC $< -ldl -o $@

TEST_NEEDS += $(BUILD)/board/ulx3s-soc/prn-virtual-board

# The ulx3s-count with fewer ports, which is quick to build and to run.
count-4_FOLDER := $(ulx3s-count_FOLDER)
count-4_CLOCK := $(ulx3s-count_CLOCK)
count-4_PARAMETERS := $(ulx3s-count_PARAMETERS) PORTS=4
count-4_VIRTUAL_DIVISOR := 4
TEST_NEEDS += $(BUILD)/board/count-4/prn-virtual-board
