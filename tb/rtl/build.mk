# The test benches of the RTL's modules, and the programs that hold the core and its twin equal.
APT_PACKAGES += iverilog

# Every Verilated test links one copy of the runtime, and reads its headers precompiled.
# RTL_COVERAGE=1 goes with a BUILD of its own.
TB_RTL := $(BUILD)/tb/rtl
TB_VERILATOR_INCLUDES = $(addprefix $(shell verilator --getenv VERILATOR_ROOT)/,include include/vltstd)
TB_CXX = $(CXX) -std=c++20 -w $(if $(RTL_COVERAGE),-DVM_COVERAGE=1) $(addprefix -I,$(TB_VERILATOR_INCLUDES))
TB_RUNTIME := $(TB_RTL)/runtime.o
TB_RUNTIME_PARTS := '' _timing $(if $(RTL_COVERAGE),_cov)

# When Verilator 5.006 splits a block, it may count a branch before it has called a function in the
# condition.
TB_COUNTING := --coverage-line --coverage-toggle -fno-split --x-initial 0
TB_MODE := $(if $(RTL_COVERAGE),$(TB_COUNTING),--x-initial unique)

$(TB_RUNTIME):
	$(call say,CXX)
	@mkdir -p $(@D)
	printf '#include "verilated%s.cpp"\n' $(TB_RUNTIME_PARTS) _threads | $(TB_CXX) -xc++ -c - -o $@

$(TB_RTL)/runtime.h.gch:
	$(call say,CXX)
	@mkdir -p $(@D)
	printf '#include "verilated%s.h"\n' $(TB_RUNTIME_PARTS) > $(basename $@)
	$(TB_CXX) -xc++-header $(basename $@) -o $@

# $(call tb_link,GLUE,FLAGS AND OBJECTS) makes $@ of GLUE and $@.dir/*.cpp, as one translation unit.
tb_link = printf '\#include "%s"\n' $(1) $@.dir/*.cpp | \
    $(TB_CXX) -include $(TB_RTL)/runtime.h -I. -I$@.dir -xc++ - -xnone $(2) $(TB_RUNTIME) -pthread -o $@

# ---- A bench for each module: tb/rtl/MODULE_tb.v ----

BENCHES := $(patsubst tb/rtl/%.v,$(TB_RTL)/%,$(wildcard tb/rtl/*_tb.v tb/rtl/*/*_tb.v))
BENCH_FLAGS := --timing -Wall tb/rtl/waivers.vlt -Itb/rtl $(addprefix -y ,$(BOARD_FOLDERS))

$(TB_RTL)/%_tb: tb/rtl/%_tb.v tb/rtl/main.cpp $(wildcard tb/rtl/*.vh tb/rtl/*/*.vh rtl/*.v* rtl/*/*.v) \
                $(TB_RUNTIME) $(TB_RTL)/runtime.h.gch
	$(call say,VERILATE)
	rm -rf $@.dir && mkdir -p $@.dir
	verilator --cc $(BENCH_FLAGS) $(VERILATOR_LENIENCE) $(TB_MODE) --unroll-stmts 1 \
	    --prefix Vbench --Mdir $@.dir $<
	$(call tb_link,tb/rtl/main.cpp)

# Every Verilog file, as a top level with its default parameters. The Ethernet board's top needs the
# generated stack, and gets -Wall when its virtual board is built.
LINTS += lint-verilog
lint-verilog: $(foreach board,$(BOARDS),$($(board)_NEEDS))
	$(call say,LINT,all Verilog with Verilator)
	for file in $(filter-out fpga/ecpix5/%,$(VERILOG_FILES)); do \
	    verilator --lint-only --timescale 1ns/1ps $(BENCH_FLAGS) fpga/soc/waivers.vlt -y sim/board \
	        -y fpga/ethernet $$file || exit; \
	done

# ---- The core against its twin: $(LOCKSTEP)/NAME, with the parameters LOCKSTEP_NAME ----

LOCKSTEP := $(TB_RTL)/lockstep
LOCKSTEP_DEFAULTS := PORTS=4 DATA_W=64 TAG_W=64 COMPONENTS=8 NETWORK=0 TREES=1 ALU_STAGES=1 \
                     EXTRA_STAGES=0 EARLY_ADDRESS=0 HOST_LINK=1 FIFO_DEPTH=4 HOST_WORDS=64 \
                     GVT_UNIT=0 COUNT_W=16
LOCKSTEP_modern :=
LOCKSTEP_prototype := PORTS=7 DATA_W=32 TAG_W=32 ALU_STAGES=2 EXTRA_STAGES=3 HOST_LINK=0 \
                      EARLY_ADDRESS=1
LOCKSTEP_target := PORTS=5 DATA_W=32 TAG_W=32 NETWORK=1 TREES=2 COMPONENTS=4 HOST_WORDS=5
LOCKSTEP_prefix := PORTS=6 DATA_W=40 TAG_W=9 NETWORK=2 COMPONENTS=3 EXTRA_STAGES=1 FIFO_DEPTH=2
LOCKSTEP_units := PORTS=3 GVT_UNIT=1 COUNT_W=2 COMPONENTS=4
LOCKSTEP_target_units := PORTS=3 GVT_UNIT=1 COUNT_W=3 DATA_W=32 TAG_W=32 NETWORK=1 TREES=2 COMPONENTS=3 \
                         ALU_STAGES=2 EARLY_ADDRESS=1
LOCKSTEP_WARNINGS := -Wall
LOCKSTEP_NAMES := modern prototype target prefix units target_units

LOCKSTEP_OBJECTS := $(call objects,$(wildcard tb/rtl/lockstep/*.c sim/model/*.c) sw/support/array.c)
lockstep_parameters = $(LOCKSTEP_$(1)) $(foreach default,$(LOCKSTEP_DEFAULTS),\
    $(if $(filter $(firstword $(subst =, ,$(default)))=%,$(LOCKSTEP_$(1))),,$(default)))

$(LOCKSTEP)/%: tb/rtl/lockstep/core.cpp $(LOCKSTEP_OBJECTS) $(RTL_SOURCES) $(RTL_HEADERS) \
               $(TB_RUNTIME) $(TB_RTL)/runtime.h.gch
	$(call say,VERILATE)
	rm -rf $@.dir && mkdir -p $@.dir
	verilator --cc $(LOCKSTEP_WARNINGS) $(VERILATOR_LENIENCE) $(TB_MODE) \
	    --x-assign unique -Irtl --prefix Vcore --Mdir $@.dir \
	    $(addprefix -G,$(call lockstep_parameters,$*)) --top-module prn_core $(RTL_SOURCES)
	$(call tb_link,$<,$(PRN_CPPFLAGS) $(addprefix -DCORE_,$(call lockstep_parameters,$*)) $(LOCKSTEP_OBJECTS))

TEST_NEEDS += rtl-tests
.PHONY: rtl-tests
rtl-tests: $(BENCHES) $(addprefix $(LOCKSTEP)/,$(LOCKSTEP_NAMES))
