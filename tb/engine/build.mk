# Strangers' models. They are built with the unit tests, and so under the sanitizers too.
STRANGERS := $(patsubst tb/%.c,$(BUILD)/%,$(wildcard tb/engine/*.c))
unit: $(STRANGERS)

$(STRANGERS): $(BUILD)/engine/%: $(BUILD)/obj/tb/engine/%.o $(INTERNAL)
	@mkdir -p $(@D)
	$(call say,LINK)
	$(LINK) $^ $(LIB_LIBS) -o $@
