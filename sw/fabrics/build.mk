LIB_SOURCES += $(wildcard sw/fabrics/*.c $(patsubst %,sw/fabrics/%/*.c,bus ethernet serial))

# The mpi fabric is a module, so that only those who use it need MPI.
APT_PACKAGES += libopenmpi-dev openmpi-bin
MPI_PACKAGE ?= mpi-c
MPI_CPPFLAGS = $$(pkg-config --cflags-only-I $(MPI_PACKAGE) | sed 's/-I/-isystem /g')
MPI_LIBS = $$(pkg-config --libs $(MPI_PACKAGE))
MPI_OBJECTS := $(call objects,$(wildcard sw/fabrics/mpi/*.c))
MODULES += $(BUILD)/lib/prn/mpi.so
PRODUCTS += $(BUILD)/lib/prn/mpi.so
TIDY_FLAGS += $(MPI_CPPFLAGS)

$(MPI_OBJECTS): PRN_CPPFLAGS += $(MPI_CPPFLAGS)

$(BUILD)/lib/prn/mpi.so: $(MPI_OBJECTS) $(call objects,sw/package/without_model.c) $(INTERNAL)
	@mkdir -p $(@D)
	$(call say,LINK)
	$(LINK) -shared -Wl,--no-undefined -Wl,--as-needed,--exclude-libs,ALL $^ $(MPI_LIBS) -lm -o $@
