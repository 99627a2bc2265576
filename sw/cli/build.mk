# The command. What takes a model goes into the library, where prn_main() gives it to users' own.
APT_PACKAGES += libpopt-dev libjansson-dev

CLI_SHARED := $(wildcard sw/cli/common/*.c sw/cli/compare/*.c sw/cli/sweep/*.c)
LIB_SOURCES += $(CLI_SHARED) $(wildcard sw/report/*.c)
LIB_LIBS += -lpopt -ljansson
PRODUCTS += $(BUILD)/bin/prn

CLI_OBJECTS := $(call objects,$(wildcard sw/cli/*.c sw/cli/*/*.c sw/cli/*/*/*.c))

$(BUILD)/bin/prn: $(filter-out $(call objects,$(CLI_SHARED)),$(CLI_OBJECTS)) $(INTERNAL)
	@mkdir -p $(@D)
	$(call say,LINK)
	$(LINK) $^ $(MODEL_LIBS) $(LIB_LIBS) -o $@
