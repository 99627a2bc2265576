# Each tb/unit/test_NAME.c is one Check program, built plain and under the sanitizers.
APT_PACKAGES += check

UNIT_TESTS := $(patsubst tb/unit/%.c,$(BUILD)/unit/%,$(wildcard tb/unit/test_*.c))
UNIT_SUPPORT := $(call objects,$(filter-out tb/unit/test_%,$(wildcard tb/unit/*.c)))
TEST_NEEDS += unit unit-asan unit-tsan

$(BUILD)/unit/%: $(BUILD)/obj/tb/unit/%.o $(UNIT_SUPPORT) $(INTERNAL)
	@mkdir -p $(@D)
	$(call say,LINK)
	$(LINK) $(filter %.o,$^) $(INTERNAL) $(MODEL_LIBS) $(LIB_LIBS) \
	    $$(pkg-config --libs check) -o $@

.PHONY: unit unit-asan unit-tsan
unit: $(UNIT_TESTS)

unit-asan:
	$(MAKE) BUILD=$(BUILD)/asan SANITIZE=address,undefined CFLAGS='-O1 -g' unit

unit-tsan:
	$(MAKE) BUILD=$(BUILD)/tsan SANITIZE=thread CFLAGS='-O1 -g' unit
