# Virtual boards. `make` builds the HX8K's; build/board/BOARD/prn-virtual-board is any board's.
PRODUCTS += $(BUILD)/bin/prn-virtual-board

include fpga/boards.mk

# A pseudo-terminal has no baud rate, so a bit takes as few clocks as the bridge can keep up with.
# That grows with the length of its bus chain.
virtual_divisor = $(or $($*_VIRTUAL_DIVISOR),16)
hx8k_VIRTUAL_DIVISOR := 4
ulx3s-soc_VIRTUAL_DIVISOR := 4
ulx3s-count_VIRTUAL_DIVISOR := 8

# -O2 would take minutes over so much code.
ulx3s-count_OPTIMISE := -O1

# $(call verilate_board,CLOCK PIN,DIVISOR,C++ OPTIMISATION,VERILATOR'S ARGUMENTS)
define verilate_board
@rm -rf $(@D) && mkdir -p $(@D)
$(call say,VERILATE)
verilator --cc -O3 --x-assign fast --prefix Vboard --Mdir $(@D) -y sim/board $(4) $(VERILATOR_LENIENCE) \
    --exe $(abspath sim/board/pins.cpp) -CFLAGS '-DCLOCK=$(1) -DDIVISOR=$(2)'
MAKEFLAGS= $(MAKE) -s -C $(@D) -f Vboard.mk OPT_FAST=$(3) OPT_GLOBAL=-O0 $(VERILATED_MAKE) \
    Vboard__ALL.a pins.o verilated.o verilated_threads.o >/dev/null
endef

BOARD_GLUE := $(wildcard sim/board/*.v) sim/board/pins.cpp sim/board/pins.h

$(BUILD)/board/%/Vboard__ALL.a: $(BOARD_SOURCES) $(RTL_HEADERS) $(BOARD_GLUE)
	$(call verilate_board,$($*_CLOCK),$(virtual_divisor),$(or $($*_OPTIMISE),-O2),-Wall --timescale 1ns/1ps \
	    fpga/soc/waivers.vlt $(call top_file,$*) \
	    $(BOARD_FOLDERS:%=-y %) $(addprefix -G,$(filter-out DIVISOR=%,$($*_PARAMETERS)) DIVISOR=$(virtual_divisor)))

$(BUILD)/board/%/prn-virtual-board: $(BUILD)/obj/sim/board/main.o $(BUILD)/board/%/Vboard__ALL.a \
        $(INTERNAL)
	$(call say,LINK)
	$(LINK) $(addprefix $(@D)/,pins.o verilated.o verilated_threads.o) $^ $(LIB_LIBS) -lstdc++ -o $@

$(BUILD)/bin/prn-virtual-board: $(BUILD)/board/hx8k/prn-virtual-board
	@mkdir -p $(@D)
	cp --remove-destination $< $@
