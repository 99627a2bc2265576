# Each folder's build.mk adds its own rules and extends the lists below. V=1 shows every command.
VERSION := 1.0.0
BUILD ?= build
VENV ?= build/venv
JOBS ?= $(shell nproc)

APT_PACKAGES := # What `make setup` installs
PRODUCTS :=     # What `make` builds
MODULES :=      # Those of them that are fabrics, loaded on demand
TEST_NEEDS :=   # What `make test` builds first
LINTS :=        # What `make lint` runs

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
$(V).SILENT:
MAKEFLAGS += --no-builtin-rules --no-print-directory

# In parallel by default, unless something is being timed or removed.
ifeq ($(MAKELEVEL)$(filter bench% clean uninstall,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(JOBS)
endif

AFTER_SETUP := $(if $(filter setup,$(MAKECMDGOALS)),$(filter-out setup,$(MAKECMDGOALS)))
ifdef AFTER_SETUP

# The other goals get a make of their own, which finds the new tools in place.
.PHONY: $(MAKECMDGOALS)
setup:
	$(MAKE) setup
	$(MAKE) $(AFTER_SETUP)
$(AFTER_SETUP): setup
	@:

else

include sw/flags.mk
include $(wildcard rtl/build.mk sw/*/build.mk sim/*/build.mk)
include sw/build.mk
BUILD_PACKAGES := $(APT_PACKAGES)
include $(wildcard fpga/build.mk fpga/*/build.mk tb/*/build.mk)
include tb/build.mk

.PHONY: all clean
all: $(PRODUCTS)

# The virtual environment stays, since only `make setup` can bring it back.
clean:
	rm -rf $(filter-out $(VENV),$(wildcard $(BUILD)/*))

endif
