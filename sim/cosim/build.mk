# The simulated fabrics. `model` is part of the library, and `rtl` is a module.
APT_PACKAGES += libboost-context-dev libunicorn-dev

RTL_FABRIC_SOURCES := $(addprefix sim/cosim/,bench.c m68020.c rtl_fabric.c)
LIB_SOURCES += $(filter-out $(RTL_FABRIC_SOURCES),$(wildcard sim/cosim/*.c))
LIB_LIBS += -lboost_context

# Verilator fixes parameters when it compiles, so the module holds a core for each
# NETWORK_PORTS_TREES_WIDTH, with GVT units where NETWORK ends in `units`. A shorter list builds sooner: `make RTL_CORES=global_4_1_64`.
RTL_SHAPES := global_2_1 global_4_1 global_8_1 global_16_1 global_32_1 \
              target_8_8 target_32_4 prefix_8_1 prefix_32_1 \
              globalunits_8_1 globalunits_32_1 targetunits_32_4 prefixunits_32_1
RTL_CORES ?= $(addsuffix _64,$(RTL_SHAPES)) $(addsuffix _32,$(RTL_SHAPES))

VERILATED := $(BUILD)/verilated
RTL_MODULE := $(BUILD)/lib/prn/rtl.so
ifndef SANITIZE
PRODUCTS += $(RTL_MODULE)
MODULES += $(RTL_MODULE)
endif

RTL_CORE_LIST := $(BUILD)/gen/rtl_cores.h
RTL_CORE_MACRO := \#define EACH_RTL_CORE(X) $(foreach core,$(RTL_CORES),X($(core)))
GENERATED += $(RTL_CORE_LIST)
ifneq ($(file <$(RTL_CORE_LIST)),$(RTL_CORE_MACRO))
.PHONY: $(RTL_CORE_LIST)
endif
$(RTL_CORE_LIST):
	@mkdir -p $(@D)
	echo '$(RTL_CORE_MACRO)' > $@

NETWORK_global := 0
NETWORK_target := 1
NETWORK_prefix := 2
core_field = $(word $(1),$(subst _, ,$*))
CORE_PARAMETERS = NETWORK=$(NETWORK_$(patsubst %units,%,$(call core_field,1))) \
                  GVT_UNIT=$(if $(findstring units,$*),1,0) COUNT_W=16 PORTS=$(call core_field,2) \
                  TREES=$(call core_field,3) DATA_W=$(call core_field,4) TAG_W=$(call core_field,4)

# Each core becomes two files to compile: what runs on every clock, and all the rest.
$(VERILATED)/%/fast.cpp $(VERILATED)/%/slow.cpp: $(RTL_SOURCES) $(RTL_HEADERS) sim/cosim/cores.vlt \
                                                 sim/cosim/build.mk
	$(call say,VERILATE,$*)
	rm -rf $(@D) && mkdir -p $(@D)
	verilator --cc -O3 --x-assign 0 --x-initial 0 --no-timing --timescale 1ns/1ns --trace \
	    --trace-depth 2 --no-trace-params -Irtl --top-module prn_top --prefix V$* --Mdir $(@D) \
	    $(addprefix -G,$(CORE_PARAMETERS)) $(if $(filter-out 2 4,$(call core_field,2)),-DSHARE) \
	    $(if $(findstring units,$*),-DUNITS) $(VERILATOR_LENIENCE) sim/cosim/cores.vlt $(RTL_SOURCES)
	cd $(@D) && for file in V*.cpp; do \
	    case $$file in *Slow* | *Syms* | *Trace*) part=slow ;; *) part=fast ;; esac; \
	    echo "#include \"$$file\"" >> $$part.cpp; \
	done

OBJCACHE ?= $(shell command -v ccache)
VERILATOR_INCLUDE = $(shell verilator --getenv VERILATOR_ROOT)/include
COMPILE_VERILATED = $(OBJCACHE) $(CXX) -std=c++17 -fPIC -fvisibility=hidden -Isim \
                    -isystem $(VERILATOR_INCLUDE) -isystem $(VERILATOR_INCLUDE)/vltstd -c -o $@

$(VERILATED)/%/fast.o: $(VERILATED)/%/fast.cpp $(wildcard sim/cosim/verilated_core.*)
	$(call say,CXX)
	$(COMPILE_VERILATED) -O1 -include $< -DCORE=$* -DCORE_CLASS=V$* \
	    $(addprefix -DCORE_,$(CORE_PARAMETERS)) sim/cosim/verilated_core.cpp

$(VERILATED)/%/slow.o: $(VERILATED)/%/slow.cpp
	$(call say,CXX)
	$(COMPILE_VERILATED) -O0 $<

$(VERILATED)/runtime.o:
	@mkdir -p $(@D)
	$(call say,CXX)
	$(COMPILE_VERILATED) -O1 -include verilated.cpp -include verilated_threads.cpp \
	    $(VERILATOR_INCLUDE)/verilated_vcd_c.cpp

# The runtime comes first, so that the linker keeps its optimised copy of each inline function.
$(RTL_MODULE): $(call objects,$(RTL_FABRIC_SOURCES)) $(VERILATED)/runtime.o \
               $(RTL_CORES:%=$(VERILATED)/%/fast.o) $(RTL_CORES:%=$(VERILATED)/%/slow.o) $(INTERNAL)
	@mkdir -p $(@D)
	$(call say,LINK)
	$(LINK) -shared -Wl,--no-undefined,--as-needed,--exclude-libs,ALL $^ $(LIB_LIBS) -lunicorn \
	    -lstdc++ -o $@

.PHONY: demo
demo: $(BUILD)/bin/prn $(RTL_MODULE)
	sim/cosim/demo.sh $(BUILD)/bin/prn
