# The virtual Ethernet board. Its MAC comes from LiteEth, which only `make setup` installs.
include fpga/ethernet/design.mk

APT_PACKAGES += zlib1g-dev

ETHERNET := $(BUILD)/board/ecpix5
ETHERNET_OBJECTS := $(addprefix $(ETHERNET)/,rgmii.o Vboard__ALL.a verilated.o verilated_threads.o)

ifneq ($(wildcard $(VENV)/lib/python*/site-packages/liteeth),)
PRODUCTS += $(BUILD)/bin/prn-virtual-ethernet-board
else
.PHONY: without-liteeth
all: without-liteeth
without-liteeth:
	echo 'prn-virtual-ethernet-board is left out until `make setup` has installed LiteEth.'
endif

$(ETHERNET)/Vboard__ALL.a: $(ETHERNET_SOURCES) $(RTL_HEADERS) $(wildcard sim/ethernet/*.v*) \
        sim/ethernet/rgmii.cpp sim/ethernet/rgmii.h
	@rm -rf $(@D) && mkdir -p $(@D)
	$(call say,VERILATE)
	verilator --cc -O3 --x-assign fast --prefix Vboard --Mdir $(@D) -Wall --timescale 1ns/1ps \
	    -Irtl -y sim/ethernet --top-module prn_ecpix5 -GTICK_CLOCKS=1 sim/ethernet/waivers.vlt \
	    $(VERILATOR_LENIENCE) $(ETHERNET_SOURCES) --exe $(abspath sim/ethernet/rgmii.cpp) -CFLAGS -fPIC
	MAKEFLAGS= $(MAKE) -s -C $(@D) -f Vboard.mk OPT_FAST=-O2 OPT_GLOBAL=-O1 $(VERILATED_MAKE) \
	    $(notdir $(ETHERNET_OBJECTS)) >/dev/null

$(BUILD)/bin/prn-virtual-ethernet-board: $(call objects,$(wildcard sim/ethernet/*.c)) \
        $(ETHERNET)/Vboard__ALL.a $(INTERNAL)
	@mkdir -p $(@D)
	$(call say,LINK)
	$(LINK) $(filter %.o,$^) $(ETHERNET_OBJECTS) $(INTERNAL) $(LIB_LIBS) -lz -lstdc++ -o $@
