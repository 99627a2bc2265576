# The Verilated Ethernet board as a library, so that tests can drive its pins.
TEST_NEEDS += $(BUILD)/tb/ethernet/rgmii.so

$(BUILD)/tb/ethernet/rgmii.so: $(ETHERNET)/Vboard__ALL.a
	@mkdir -p $(@D)
	$(call say,LINK)
	$(CXX) -shared -pthread $(ETHERNET_OBJECTS) -o $@

unit: $(BUILD)/tb/ethernet/absent_hosts

$(BUILD)/tb/ethernet/absent_hosts: $(BUILD)/obj/tb/ethernet/absent_hosts.o $(INTERNAL)
	@mkdir -p $(@D)
	$(call say,LINK)
	$(LINK) $^ $(LIB_LIBS) -o $@
