# libprn-ross: ROSS's interface, on libprn's public one. It is a user of libprn like any other.
ROSS_OBJECTS := $(call objects,$(wildcard sw/ross/*.c))
TIDY_FLAGS += -Isw/ross/include

$(ROSS_OBJECTS): PRN_CPPFLAGS += -Isw/ross/include $(MPI_CPPFLAGS)
# A model's program holds the one copy of each of ROSS's globals that it names.
$(ROSS_OBJECTS): PRN_CFLAGS += -fsemantic-interposition -fno-plt

$(BUILD)/lib/libprn-ross.a: $(ROSS_OBJECTS)
$(BUILD)/lib/libprn-ross.so: $(ROSS_OBJECTS) $(BUILD)/lib/libprn.so
$(BUILD)/lib/libprn-ross.so: private NEEDED = $(MPI_LIBS) -lm -Wl,-rpath,'$$ORIGIN'

.PHONY: install-ross uninstall-ross
install: install-ross
uninstall: uninstall-ross

install-ross: all
	$(call put,include/prn/ross,sw/ross/include/*.h)
	$(call install_library,prn-ross)
	$(call put,share/prn/ross,$(addprefix sw/ross/package/,CMakeLists.txt ROSSConfig.cmake ross.pc))
	$(call put,share/prn/ross/cmake,sw/ross/package/cmake/*)

uninstall-ross:
	rm -f $(addprefix $(TO)/,$(call library_files,prn-ross))
