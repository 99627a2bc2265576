LIB_SOURCES += $(wildcard sw/driver/*.c sw/driver/ap/*.c)

# See module.h.
GENERATED += $(BUILD)/gen/module_entry.h
$(BUILD)/gen/module_entry.h: Makefile sw/include/prn/prn.h sw/firmware/cpu.h \
                             $(sort $(wildcard sw/driver/*.h sw/support/*.h))
	@mkdir -p $(@D)
	$(call say,GEN)
	echo $(VERSION) | cat - $(filter %.h,$^) | cksum | awk '{ name = "prn_fabric_" $$1; \
	    print "#define MODULE_ENTRY " name "\n#define MODULE_ENTRY_NAME \"" name "\"" }' >$@
