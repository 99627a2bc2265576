# The Ethernet board's Verilog, for its bitstream and its virtual board alike.
UDP_STACK := $(BUILD)/gen/prn_udp_stack.v
ETHERNET_SOURCES := fpga/ecpix5/prn_ecpix5.v $(wildcard fpga/ethernet/*.v) $(UDP_STACK) \
    $(RTL_SOURCES) rtl/adapters/prn_sync.v

$(UDP_STACK): fpga/ethernet/udp_stack.py tb/requirements.txt | venv
	@mkdir -p $(@D)
	$(call say,LITEETH)
	$(VENV)/bin/python $< $@
