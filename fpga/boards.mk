# The boards: the folder of each one's top level and pins, the top level if it is not prn_FOLDER,
# the parameters that it gets, and the Verilog that must be made for it.
BOARDS := hx8k ulx3s ulx3s-modern ulx3s-count ulx3s-soc

hx8k_FOLDER := hx8k
hx8k_CLOCK := i_clk_12mhz

ulx3s_FOLDER := ulx3s
ulx3s_CLOCK := i_clk_25mhz

ulx3s-modern_FOLDER := ulx3s
ulx3s-modern_CLOCK := i_clk_25mhz
ulx3s-modern_PARAMETERS := PORTS=8 WIDTH=64

ulx3s-count_FOLDER := ulx3s
ulx3s-count_CLOCK := i_clk_25mhz
ulx3s-count_PARAMETERS := GVT_UNIT=1 ALU_STAGES=1 EXTRA_STAGES=1 MHZ=70 DIVISOR=23

SOC := $(BUILD)/gen/soc
ulx3s-soc_FOLDER := ulx3s
ulx3s-soc_TOP := prn_ulx3s_soc
ulx3s-soc_CLOCK := i_clk_25mhz
ulx3s-soc_NEEDS := $(SOC)/picorv32.v $(SOC)/prn_monitor_rom.v

BOARD_FOLDERS := rtl rtl/adapters rtl/bridge fpga/common fpga/soc fpga/ulx3s $(SOC)
BOARD_SOURCES := $(wildcard rtl/*.v rtl/*/*.v fpga/*/*.v)

top_module = $(or $($(1)_TOP),prn_$($(1)_FOLDER))
top_file = fpga/$($(1)_FOLDER)/$(call top_module,$(1)).v

$(foreach board,$(BOARDS),$(eval \
    $(BUILD)/board/$(board)/Vboard__ALL.a $(BUILD)/fpga/$(board)/netlist.json: $($(board)_NEEDS)))

$(SOC)/picorv32.v: tb/requirements.txt | venv
	@mkdir -p $(@D)
	$(call say,COPY)
	cp "$$($(VENV)/bin/python -c 'import pythondata_cpu_picorv32 as p; print(p.data_location)')/$(@F)" $@

$(SOC)/prn_monitor_rom.v: $(BUILD)/firmware/rv32/built fpga/soc/rom.awk
	@mkdir -p $(@D)
	$(call say,GEN)
	od -An -v -w4 -tx4 --endian=little $(<D)/rom.bin | awk -f fpga/soc/rom.awk >$@
