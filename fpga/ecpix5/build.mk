# The Ethernet board's bitstream. `make fpga-ecpix5 ADDRESS=10.0.0.2:7776 HOSTS=32` changes its
# settings, and MAC=02:00:00:00:00:01 the hardware address that otherwise follows from ADDRESS.
ECPIX5 := $(BUILD)/fpga/ecpix5
LOADER ?= ecpix5

.PHONY: fpga-ecpix5 load-ecpix5 ecpix5-settings
fpga: fpga-ecpix5
fpga-ecpix5: $(ECPIX5)/prn.bit

# Rewritten only when a setting changes.
$(ECPIX5)/settings.ys: ecpix5-settings | venv
	@mkdir -p $(@D)
	$(VENV)/bin/python fpga/ecpix5/settings.py $@ \
	    $(foreach name,ADDRESS MAC HOSTS,$(if $(filter command line,$(origin $(name))),--$(name)='$($(name))'))

$(ECPIX5)/netlist.json: $(ETHERNET_SOURCES) $(RTL_HEADERS) $(ECPIX5)/settings.ys
	$(call say,YOSYS)
	$(YOWASP)yosys -q -l $(@D)/yosys.log -w 'Replacing memory' \
	    -p 'read_verilog -defer -Irtl $(ETHERNET_SOURCES); script $(@D)/settings.ys' \
	    -p 'synth_ecp5 -top prn_ecpix5 -run :coarse; proc; select -assert-none t:$$*latch*' \
	    -p 'setattr -mod -set keep_hierarchy 1 *prn_alu*; synth_ecp5 -run coarse: -json $@'

$(ECPIX5)/report.json: $(ECPIX5)/netlist.json fpga/ecpix5/pins.lpf
	$(call say,NEXTPNR)
	@rm -f $(@D)/prn.bit
	$(YOWASP)nextpnr-ecp5 -q -l $(@D)/nextpnr.log --um5g-85k --package CABGA554 --speed 8 \
	    --seed $(SEED) --json $< --lpf fpga/ecpix5/pins.lpf --textcfg $(@D)/prn.config --report $@

load-ecpix5: fpga-ecpix5
	openFPGALoader --board $(LOADER) $(ECPIX5)/prn.bit

LINTS += lint-ethernet
.PHONY: lint-ethernet
lint-ethernet:
	$(call say,LINT,the Ethernet server with Verilator)
	for hosts in 2 5 32; do \
	    verilator --lint-only -Wall --default-language 1364-2005 -Irtl -Ifpga/ethernet \
	        -GPORTS=$$hosts fpga/ethernet/prn_server.v || exit; \
	done
