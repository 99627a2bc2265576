# `make bench`, or a part of it: ONLY=standard,million,hard,memory,logic,defaults and ROUNDS=5.
# ROSS= and ROOTSIM= name the peers' PHOLD programs; docs/performance.md says how.
APT_PACKAGES += time

YARDSTICK ?= $(wildcard ../shared/baseline/phold_heap.c)
NETLIST ?= $(wildcard ../shared/circuits/s38584.bench)
ROUNDS ?= 5
BENCH := $(BUILD)/bench

$(BENCH)/yardstick: $(YARDSTICK)
	@mkdir -p $(@D)
	$(CC) -O2 $< -lm -o $@

.PHONY: bench bench-protocols bench-speed bench-driver
bench: bench-speed bench-driver

# ROWS= picks rows by words of their names.
.PHONY: bench-cores
bench: bench-cores
bench-cores: $(BUILD)/bin/prn $(BUILD)/examples/epidemic $(BUILD)/examples/fat_tree
	$(VENV)/bin/python tb/bench/cores.py --build $(BUILD) --netlist '$(NETLIST)' \
	    --rounds $(ROUNDS) --only '$(ROWS)'

bench-speed: $(PRODUCTS) $(if $(YARDSTICK),$(BENCH)/yardstick) | $(if $(filter bench,$(MAKECMDGOALS)),bench-cores)
	@mkdir -p $(BENCH)
	$(VENV)/bin/python tb/bench/speed.py --prn $(BUILD)/bin/prn --folder $(BENCH) \
	    --yardstick '$(if $(YARDSTICK),$(BENCH)/yardstick)' --netlist '$(NETLIST)' \
	    --ross '$(ROSS)' --rootsim '$(ROOTSIM)' --rounds $(ROUNDS) --only '$(ONLY)'

bench-protocols: $(BUILD)/bin/prn
	$(VENV)/bin/python tb/bench/protocols.py $(abspath $<) $(ROUNDS)

.PHONY: bench-counting
bench-counting: $(BUILD)/bin/prn $(BUILD)/lib/prn/mpi.so
	$(VENV)/bin/python tb/bench/counting.py $(abspath $<) $(ROUNDS)

$(BUILD)/obj/tb/bench/latency.o: PRN_CPPFLAGS += $(MPI_CPPFLAGS)

$(BENCH)/latency $(BENCH)/mvas: $(BENCH)/%: $(BUILD)/obj/tb/bench/%.o $(INTERNAL)
	@mkdir -p $(@D)
	$(call say,LINK)
	$(LINK) $^ $(LIB_LIBS) $(MPI_LIBS) -o $@

# Beside each other, two benchmarks would slow each other down.
bench-driver: $(PRODUCTS) $(BENCH)/latency $(BENCH)/mvas | $(if $(filter bench,$(MAKECMDGOALS)),bench-speed)
	$(VENV)/bin/python tb/bench/latency.py $(abspath $(BENCH)/latency) $(ROUNDS)
	@printf '\nMVAS, microseconds a solution\n\n'
	$(BENCH)/mvas

# ONLY=delays,scaling,speed
.PHONY: bench-cosimulation ap-costs
bench: bench-cosimulation
bench-cosimulation: $(PRODUCTS) | $(if $(filter bench,$(MAKECMDGOALS)),bench-driver)
	PRN_BUILD=$(abspath $(BUILD)) $(VENV)/bin/python tb/bench/cosimulation.py '$(ONLY)'

ap-costs: $(PRODUCTS)
	PRN_BUILD=$(abspath $(BUILD)) $(VENV)/bin/python tb/bench/ap_costs.py > $(BUILD)/ap_costs.inc
	mv $(BUILD)/ap_costs.inc sim/cosim/ap_costs.inc
