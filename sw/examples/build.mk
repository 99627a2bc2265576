# Each example is a user's program: it sees only the public headers and a shared library.
EXAMPLES := $(patsubst sw/examples/%.c,$(BUILD)/examples/%,$(wildcard sw/examples/*.c))
DRIVER_EXAMPLES := $(addprefix $(BUILD)/examples/,gvt minimum own_mpi own_openmp termination)
PRODUCTS += $(EXAMPLES)

$(filter-out $(DRIVER_EXAMPLES),$(EXAMPLES)): $(BUILD)/lib/libprn.so
$(DRIVER_EXAMPLES): $(BUILD)/lib/libprn-driver.so | $(BUILD)/lib/prn/model.so

$(BUILD)/obj/sw/examples/own_mpi.o: PRN_CPPFLAGS += $(MPI_CPPFLAGS)
$(BUILD)/examples/own_mpi: EXAMPLE_LIBS = $(MPI_LIBS)
$(BUILD)/obj/sw/examples/own_openmp.o: PRN_CFLAGS += -fopenmp
$(BUILD)/examples/own_openmp: EXAMPLE_LIBS = -fopenmp

$(BUILD)/examples/%: $(BUILD)/obj/sw/examples/%.o
	@mkdir -p $(@D)
	$(call say,LINK)
	$(LINK) $^ $(EXAMPLE_LIBS) -Wl,-rpath,'$$ORIGIN/../lib' -o $@
