# Models of our own against ross.h.
APT_PACKAGES += cmake

ROSS_MODELS := $(patsubst tb/ross/%.c,$(BUILD)/ross/%,$(wildcard tb/ross/*.c))
TEST_NEEDS += $(ROSS_MODELS)

$(BUILD)/obj/tb/ross/%.o: PRN_CPPFLAGS += -Isw/ross/include $(MPI_CPPFLAGS)

$(ROSS_MODELS): $(BUILD)/ross/%: $(BUILD)/obj/tb/ross/%.o $(BUILD)/lib/libprn-ross.so
	@mkdir -p $(@D)
	$(call say,LINK)
	$(LINK) $< -L$(BUILD)/lib -lprn-ross $(MPI_LIBS) -lm -Wl,-rpath,'$$ORIGIN/../lib' -o $@
