# prn_axi_top as two libraries, for the tests of a core on a bus. They are as unlike as can be.
TEST_NEEDS += $(BUILD)/tb/bus/units.so $(BUILD)/tb/bus/ports.so

units_AXI := PORTS=3 ASYNC=1 GVT_UNIT=1 NETWORK=1 TREES=3
ports_AXI := PORTS=3 ASYNC=0 HOST_LINK=0 DATA_W=32 TAG_W=32

$(BUILD)/tb/bus/%.so: tb/bus/axi.cpp $(RTL_SOURCES) $(RTL_HEADERS) $(wildcard rtl/adapters/*.v) \
                      $(VERILATED)/runtime.o
	$(call say,VERILATE)
	rm -rf $(@:.so=) && mkdir -p $(@:.so=)
	verilator --cc -O3 --no-timing --timescale 1ns/1ns -y rtl -y rtl/adapters --prefix Vaxi \
	    --Mdir $(@:.so=) $(addprefix -G,$($*_AXI)) rtl/adapters/prn_axi_top.v
	cd $(@:.so=) && printf '#include "%s"\n' V*.cpp > all.cpp
	$(COMPILE_VERILATED:$@=$@.o) -O1 -include $(@:.so=)/all.cpp -I$(@:.so=) \
	    $(addprefix -D,$(filter PORTS=% ASYNC=%,$($*_AXI))) $<
	$(CXX) -shared -pthread $@.o $(VERILATED)/runtime.o -o $@
