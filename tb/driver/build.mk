# Host programs that test the driver on any fabric. They are built with the unit tests, and so under
# the sanitizers too.
unit: $(BUILD)/driver/scenarios

$(BUILD)/driver/scenarios: $(call objects,$(wildcard tb/driver/*.c)) $(INTERNAL)
	@mkdir -p $(@D)
	$(call say,LINK)
	$(LINK) $^ $(LIB_LIBS) -o $@

TEST_NEEDS += $(BUILD)/driver/own_messages
$(BUILD)/obj/tb/driver/mpi/%.o: PRN_CPPFLAGS += $(MPI_CPPFLAGS)

$(BUILD)/driver/own_messages: $(call objects,$(addprefix tb/driver/,mpi/own_messages.c own_messages.c links.c)) \
                              $(INTERNAL)
	@mkdir -p $(@D)
	$(call say,LINK)
	$(LINK) $^ $(MPI_LIBS) $(LIB_LIBS) -o $@
