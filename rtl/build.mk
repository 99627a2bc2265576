# The core, and what is made from its register map.
APT_PACKAGES += verilator

# The Verilog is kept free of the warnings of this version. Others add their own, and must not stop
# a build with them. This goes after any -Wall.
VERILATOR_LINTED := 5.006
VERILATOR_LENIENCE = $(if $(filter $(VERILATOR_LINTED),$(shell verilator --version)),,-Wno-fatal -Wno-style)
# For the makefiles that Verilator writes, which name the compiler that it was itself built with.
VERILATED_MAKE = CXX='$(CXX)' AR='$(AR)' VM_PARALLEL_BUILDS=0

RTL_SOURCES := $(wildcard rtl/*.v)
RTL_HEADERS := $(wildcard rtl/*.vh)
GENERATED += $(BUILD)/gen/prn_registers.h

$(BUILD)/gen/prn_registers.h: rtl/prn_registers.vh rtl/registers.awk
	$(call say,GEN)
	@mkdir -p $(@D)
	awk -v form=c -f rtl/registers.awk $< > $@

.PHONY: registers
registers:
	awk -v form=page -f rtl/registers.awk rtl/prn_registers.vh > docs/registers.md

# Each network, with and without added stages, at sizes that are no power of 2 as well.
RTL_VARIANTS := PORTS=4 \
    PORTS=3,GVT_UNIT=1 PORTS=3,GVT_UNIT=1,NETWORK=1,TREES=2,DATA_W=8,TAG_W=17,COUNT_W=2,LANES=4 \
    PORTS=4,DATA_W=32,TAG_W=32,HOST_LINK=0,WAIT_STATES=2 \
    PORTS=33,NETWORK=1,TREES=2,ALU_STAGES=2,EXTRA_STAGES=3,FIFO_DEPTH=32768,HOST_WORDS=1 \
    PORTS=2,NETWORK=1,TREES=2,DATA_W=2,TAG_W=2,COMPONENTS=2,FIFO_DEPTH=2 \
    PORTS=5,NETWORK=2,DATA_W=48,TAG_W=20,COMPONENTS=5,EXTRA_STAGES=1 \
    PORTS=17,RADIX=4,LANES=2,COMPONENTS=3,OPERATIONS=2,TIMER=0,LUT_RAM=3 \
    PORTS=3,NETWORK=1,RADIX=4,LANES=8,OPERATIONS=3,HOST_LINK=0

LINTS += lint-rtl
.PHONY: lint-rtl
lint-rtl:
	$(call say,LINT,the core with Verilator)
	for variant in $(RTL_VARIANTS); do \
	    verilator --lint-only -Wall --default-language 1364-2005 -Irtl --top-module prn_top \
	        $$(echo -G$$variant | sed 's/,/ -G/g') $(RTL_SOURCES) || exit; \
	done
