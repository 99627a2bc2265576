# The command. common/ goes into the library, where prn_main() gives it to users' own models.
APT_PACKAGES += libpopt-dev libjansson-dev

LIB_SOURCES += $(wildcard sw/cli/common/*.c sw/report/*.c)
LIB_LIBS += -lpopt -ljansson
PRODUCTS += $(BUILD)/bin/prn

CLI_OBJECTS := $(call objects,$(wildcard sw/cli/*.c sw/cli/*/*.c sw/cli/*/*/*.c))

$(BUILD)/bin/prn: $(filter-out $(BUILD)/obj/sw/cli/common/%,$(CLI_OBJECTS)) $(INTERNAL)
	@mkdir -p $(@D)
	$(call say,LINK)
	$(LINK) $^ $(MODEL_LIBS) $(LIB_LIBS) -o $@
