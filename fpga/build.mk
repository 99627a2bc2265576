# Bitstreams, in build/fpga/BOARD/ beside nextpnr's report.json and each tool's log. nextpnr takes
# the clock's frequency from the PLL's settings, and fails if the design is slower.
APT_PACKAGES += yosys nextpnr-ice40 fpga-icestorm openfpgaloader

SEED ?= 1
YOWASP = $(VENV)/bin/yowasp-

.PHONY: fpga
fpga: $(BOARDS:%=fpga-%)

chparams = $(foreach setting,$(1),-chparam $(subst =, ,$(setting)))

# Reads a board's top level and what it needs, and refuses a latch. Yosys makes those in `proc`.
elaborate = verilog_defaults -add -Irtl; read_verilog -defer $(call top_file,$(1)); \
    hierarchy -top $(call top_module,$(1)) $(addprefix -libdir ,$(BOARD_FOLDERS)) \
        $(call chparams,$($(1)_PARAMETERS)); \
    proc; select -assert-none t:$$*latch*

# ---- iCE40, with Debian's tools ----

HX8K := $(BUILD)/fpga/hx8k

# The register banks take all 32 block RAMs, so the two small memories must be flip-flops.
NO_BLOCK_RAM := setattr -set ram_style "logic" m:previous m:body

.PHONY: fpga-hx8k load-hx8k
fpga-hx8k: $(HX8K)/report.json

$(HX8K)/netlist.json: $(BOARD_SOURCES) $(RTL_HEADERS)
	@mkdir -p $(@D)
	$(call say,YOSYS)
	yosys -q -l $(@D)/yosys.log -p '$(call elaborate,hx8k); $(NO_BLOCK_RAM); synth_ice40 -json $@'

# router2 would be faster, but on a device this full it may never finish.
$(HX8K)/report.json: $(HX8K)/netlist.json fpga/hx8k/pins.pcf
	$(call say,NEXTPNR)
	@rm -f $(@D)/prn.bin
	nextpnr-ice40 -q -l $(@D)/nextpnr.log --hx8k --package ct256 --seed $(SEED) \
	    --placer-heap-beta 0.8 \
	    --json $< --pcf fpga/hx8k/pins.pcf --asc $(@D)/prn.asc --report $@
	icepack $(@D)/prn.asc $(@D)/prn.bin

load-hx8k: fpga-hx8k
	openFPGALoader --board ice40_generic $(HX8K)/prn.bin

# ---- ECP5, with YoWASP's ----

ECP5_BOARDS := $(filter ulx3s%,$(BOARDS))

# The datasheet's other designs, as NETWORK-PORTS or target-PORTS-TREES. They are only measured.
SIZES ?= global-2 global-4 global-8 target-4-1 target-4-4 prefix-4

global_NETWORK := 0
target_NETWORK := 1
prefix_NETWORK := 2
size_parameters = NETWORK=$($(word 1,$(1))_NETWORK) PORTS=$(word 2,$(1)) TREES=$(or $(word 3,$(1)),1)
$(foreach size,$(SIZES),$(eval $(size)_FOLDER := ulx3s) \
    $(eval $(size)_PARAMETERS := $(call size_parameters,$(subst -, ,$(size)))))

ECP5 := $(addprefix $(BUILD)/fpga/,$(ECP5_BOARDS) $(SIZES))

# Yosys would make all register banks of LUTs. Each kept module is mapped once for all its copies.
ECP5_HINTS := setattr -set ram_style "block" m:ram a:ram_style=distributed %d; \
    setattr -mod -set keep_hierarchy 1 *prn_alu* *prn_input_banks* *prn_output_banks* *prn_unit*

# With 64-bit words a block RAM leaves no time to choose one of four, so those output banks are
# made of LUTs after all, and the input banks stand further apart to make room for them.
ulx3s-modern_HINTS := setattr -set ram_style "distributed" *prn_output_banks*/m:ram;
ulx3s-modern_PITCH := 2

# With wide multiplexers an ALU has 298 LUTs beside its carry chains, and without them 213.
ulx3s-count_SYNTHESIS := -nowidelut

FLATTEN = setattr -mod -unset keep_hierarchy; flatten -noscopeinfo; hierarchy -top $(call top_module,$*)
ECP5_PLACEMENT := --placer-heap-timingweight 20 --placer-heap-critexp 3 --placer-heap-beta 0.75

.PHONY: $(ECP5_BOARDS:%=fpga-%) $(ECP5_BOARDS:%=load-%)
$(ECP5_BOARDS:%=fpga-%): fpga-%: $(BUILD)/fpga/%/prn.bit

$(ECP5:=/netlist.json): $(BUILD)/fpga/%/netlist.json: $(BOARD_SOURCES) $(RTL_HEADERS) | venv
	@mkdir -p $(@D)
	$(call say,YOSYS)
	$(YOWASP)yosys -q -l $(@D)/yosys.log \
	    -p '$(call elaborate,$*); $(ECP5_HINTS); $($*_HINTS) synth_ecp5 $($*_SYNTHESIS) -json $@'

$(ECP5:=/planned.json): $(BUILD)/fpga/%/planned.json: $(BUILD)/fpga/%/netlist.json \
        fpga/ulx3s/floorplan.py
	$(call say,PLAN)
	$(YOWASP)yosys -q -p 'read_json $<; $(FLATTEN); write_json $@'
	$(VENV)/bin/python fpga/ulx3s/floorplan.py $@ $@ $(or $($*_PITCH),1)

$(ECP5:=/report.json): $(BUILD)/fpga/%/report.json: $(BUILD)/fpga/%/planned.json fpga/ulx3s/pins.lpf
	$(call say,NEXTPNR)
	@rm -f $(@D)/prn.bit
	$(YOWASP)nextpnr-ecp5 -q -l $(@D)/nextpnr.log --85k --package CABGA381 --speed 6 --seed $(SEED) \
	    $(ECP5_PLACEMENT) $(if $(filter $*,$(SIZES)),--timing-allow-fail) \
	    --json $< --lpf fpga/ulx3s/pins.lpf --textcfg $(@D)/prn.config --report $@

$(BUILD)/fpga/%/prn.bit: $(BUILD)/fpga/%/report.json
	$(call say,ECPPACK)
	$(YOWASP)ecppack --compress $(@D)/prn.config $@

$(ECP5_BOARDS:%=load-%): load-%: fpga-%
	openFPGALoader --board ulx3s $(BUILD)/fpga/$*/prn.bit

# ---- The datasheet's tables ----

# What each parameter costs: prn_core alone, synthesised with and without it.
AREA_BASE := PORTS=4 DATA_W=32 TAG_W=32 HOST_LINK=0
AREA_OPTIONS := base HOST_LINK-1 GVT_UNIT-1 TIMER-0 OPERATIONS-3 OPERATIONS-2 COMPONENTS-4 \
    RADIX-4 LANES-2 LUT_RAM-3
area_parameters = $(filter-out $(firstword $(subst -, ,$(1)))=%,$(AREA_BASE)) \
    $(subst -,=,$(filter-out base,$(1)))

$(BUILD)/fpga/area/%.json: $(RTL_SOURCES) $(RTL_HEADERS) | venv
	@mkdir -p $(@D)
	$(call say,YOSYS)
	$(YOWASP)yosys -q -p 'read_verilog -defer -Irtl $(RTL_SOURCES)' \
	    -p 'hierarchy -top prn_core $(call chparams,$(call area_parameters,$*))' \
	    -p "proc; delete -port prn_core/i_skipped; cd prn_core; connect -set i_skipped 32'd0; cd" \
	    -p '$(ECP5_HINTS); synth_ecp5 -nowidelut; tee -q -o $@ stat -json'

.PHONY: datasheet datasheet-options
datasheet-options: $(AREA_OPTIONS:%=$(BUILD)/fpga/area/%.json) | venv
	$(VENV)/bin/python -B fpga/options_table.py docs/datasheet.md $^

datasheet: $(patsubst %,$(BUILD)/fpga/%/report.json,$(BOARDS) $(SIZES)) | venv datasheet-options
	$(VENV)/bin/python fpga/area_table.py docs/datasheet.md $^
