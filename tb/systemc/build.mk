# The SystemC module and its example. Their rules are here so that plain `make` needs no SystemC.
APT_PACKAGES += libsystemc-dev

SYSTEMC := $(BUILD)/systemc
SYSTEMC_PORTS ?= 4
SYSTEMC_PARAMETERS ?= # prn_core's others, such as NETWORK=2 FIFO_DEPTH=16

# Debian's SystemC links only with C++17.
SYSTEMC_CXX = $(CXX) -std=c++17 -DVM_SC=1 -DPORTS=$(SYSTEMC_PORTS) $(PRN_CPPFLAGS) -Isim/systemc \
    $(addprefix -isystem ,$(SYSTEMC)/core $(TB_VERILATOR_INCLUDES)) $(CXXFLAGS)

SYSTEMC_CORE := $(addprefix -G,PORTS=$(SYSTEMC_PORTS) $(SYSTEMC_PARAMETERS))
ifneq ($(file <$(SYSTEMC)/parameters),$(SYSTEMC_CORE))
.PHONY: $(SYSTEMC)/parameters
endif
$(SYSTEMC)/parameters:
	@mkdir -p $(@D)
	echo '$(SYSTEMC_CORE)' > $@

$(SYSTEMC)/core.o: $(RTL_SOURCES) $(RTL_HEADERS) $(SYSTEMC)/parameters
	$(call say,VERILATE)
	rm -rf $(SYSTEMC)/core
	verilator --sc --pins-bv 1 -Wall -Irtl $(SYSTEMC_CORE) --top-module prn_core \
	    $(VERILATOR_LENIENCE) --Mdir $(SYSTEMC)/core $(RTL_SOURCES)
	printf '#include "%s"\n' verilated.cpp verilated_threads.cpp $(SYSTEMC)/core/*.cpp | \
	    $(SYSTEMC_CXX) -w -I. -xc++ -c - -o $@

$(SYSTEMC)/sim/systemc/prn_tlm.o: $(SYSTEMC)/core.o
$(SYSTEMC)/sim/systemc/example/platform.o: sim/systemc/example/software.h
$(SYSTEMC)/%.o: %.cpp sim/systemc/prn_tlm.h $(BUILD)/gen/prn_registers.h
	$(call say,CXX,$<)
	@mkdir -p $(@D)
	$(SYSTEMC_CXX) -Wall -Wextra -Werror -c $< -o $@

$(SYSTEMC)/libprn_tlm.a: $(SYSTEMC)/sim/systemc/prn_tlm.o $(SYSTEMC)/core.o
	@rm -f $@
	$(AR) rcs $@ $^

$(SYSTEMC)/platform: $(SYSTEMC)/sim/systemc/example/platform.o \
    $(call objects,$(wildcard sim/systemc/example/*.c) $(FIRMWARE_SOURCES) sw/firmware/native/firmware.c)
$(SYSTEMC)/sockets: $(SYSTEMC)/tb/systemc/sockets.o
$(SYSTEMC)/platform $(SYSTEMC)/sockets: $(SYSTEMC)/libprn_tlm.a
	$(call say,LINK)
	$(LINK) $(filter %.o,$^) $(SYSTEMC)/libprn_tlm.a -lsystemc -lstdc++ -lm -o $@

TEST_NEEDS += systemc $(SYSTEMC)/sockets
.PHONY: systemc
systemc: $(SYSTEMC)/platform
