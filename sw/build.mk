# The library. Only what the public headers mark PRN_API is visible outside it.
LIB_OBJECTS := $(call objects,$(LIB_SOURCES))
SONAME := libprn.so.$(firstword $(subst ., ,$(VERSION)))

PRODUCTS += $(BUILD)/lib/libprn.so $(BUILD)/lib/libprn.a

$(BUILD)/obj/%.o: %.c | $(GENERATED)
	@mkdir -p $(@D)
	$(call say,CC,$<)
	$(CC) $(PRN_CPPFLAGS) $(CPPFLAGS) $(PRN_CFLAGS) -MMD -MP -c $< -o $@

$(INTERNAL): $(LIB_OBJECTS) $(call objects,$(MODEL_SOURCES))
	@rm -f $@
	$(AR) rcsT $@ $^

$(BUILD)/lib/libprn.so: $(LIB_OBJECTS)
	@mkdir -p $(@D)
	$(call say,LINK)
	$(LINK) -shared -Wl,-soname,$(SONAME) -Wl,--no-undefined $^ $(LIB_LIBS) -o $@.$(VERSION)
	ln -sf libprn.so.$(VERSION) $(@D)/$(SONAME)
	ln -sf $(SONAME) $@

$(BUILD)/lib/libprn.a: $(LIB_OBJECTS)
	@mkdir -p $(@D)
	$(call say,AR)
	$(CC) -r $(if $(findstring -flto,$(CFLAGS)),$(CFLAGS) -flinker-output=nolto-rel) $^ -o $(BUILD)/obj/libprn.o
	objcopy --localize-hidden $(BUILD)/obj/libprn.o
	@rm -f $@
	$(AR) rcs $@ $(BUILD)/obj/libprn.o

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
