# The libraries. Only what the public headers mark PRN_API is visible outside them.
LIB_OBJECTS := $(call objects,$(LIB_SOURCES))
MAJOR := $(firstword $(subst ., ,$(VERSION)))

# libprn-driver has the layers from the driver down, and takes from the rest only what they call.
DRIVER_OBJECTS := $(call objects,sw/package/without_model.c \
                                 $(filter sw/driver/% sw/fabrics/% sw/firmware/%,$(LIB_SOURCES)))
SUPPORT := $(BUILD)/obj/support.a

# sw/ross/build.mk says what the last is made of.
LIBRARIES := $(addprefix $(BUILD)/lib/lib,prn prn-driver prn-ross)
PRODUCTS += $(LIBRARIES:=.so) $(LIBRARIES:=.a)

$(BUILD)/obj/%.o: %.c | $(GENERATED)
	@mkdir -p $(@D)
	$(call say,CC,$<)
	$(CC) $(PRN_CPPFLAGS) $(CPPFLAGS) $(PRN_CFLAGS) -MMD -MP -c $< -o $@

$(INTERNAL): $(LIB_OBJECTS) $(call objects,$(MODEL_SOURCES))
$(SUPPORT): $(call objects,$(filter sw/support/%,$(LIB_SOURCES)))
$(INTERNAL) $(SUPPORT):
	@rm -f $@
	$(AR) rcsT $@ $^

$(BUILD)/lib/libprn.so $(BUILD)/lib/libprn.a: $(LIB_OBJECTS)
$(BUILD)/lib/libprn-driver.so $(BUILD)/lib/libprn-driver.a: $(DRIVER_OBJECTS) $(SUPPORT)
$(BUILD)/lib/libprn.so: private NEEDED = $(LIB_LIBS)
$(BUILD)/lib/libprn-driver.so: private NEEDED = -lm -ldl

$(LIBRARIES:=.so):
	@mkdir -p $(@D)
	$(call say,LINK)
	$(LINK) -shared -Wl,-soname,$(@F).$(MAJOR) -Wl,--no-undefined $^ $(NEEDED) -o $@.$(VERSION)
	ln -sf $(@F).$(VERSION) $@.$(MAJOR)
	ln -sf $(@F).$(MAJOR) $@

$(LIBRARIES:=.a): $(BUILD)/lib/%.a:
	@mkdir -p $(@D)
	$(call say,AR)
	$(CC) -r $(if $(findstring -flto,$(CFLAGS)),$(CFLAGS) -flinker-output=nolto-rel) $^ -o $(BUILD)/obj/$*.o
	objcopy --localize-hidden $(BUILD)/obj/$*.o
	@rm -f $@
	$(AR) rcs $@ $(BUILD)/obj/$*.o

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
