# An installation, a source tarball and a Debian package. The library finds its modules beside
# itself, in lib/prn, so an installation can be moved.
PREFIX ?= /usr/local
PRODUCTS += $(BUILD)/share/prn.1

COMMANDS = $(filter $(BUILD)/bin/%,$(PRODUCTS))
FULL_PREFIX = $(if $(filter /%,$(firstword $(PREFIX))),,$(CURDIR)/)$(PREFIX)
TO = '$(DESTDIR)$(FULL_PREFIX)'
# Programs must find the library in a place that the loader does not search.
RPATH = $(if $(filter /usr,$(PREFIX)),,-Wl,-rpath,$${libdir})

# $(call put,FOLDER,FILES), or with a third argument for the mode.
put = install -D -m $(or $(3),644) -t $(TO)/$(1) $(2)

# $(call install_library,NAME): shared and static, with its pkg-config file.
define install_library
$(call put,lib,$(BUILD)/lib/lib$(1).a $(BUILD)/lib/lib$(1).so.$(VERSION))
ln -sf lib$(1).so.$(VERSION) $(TO)/lib/lib$(1).so.$(MAJOR)
ln -sf lib$(1).so.$(MAJOR) $(TO)/lib/lib$(1).so
install -D -m 644 $(wildcard sw/package/$(1).pc.in sw/*/package/$(1).pc.in) $(TO)/lib/pkgconfig/$(1).pc
sed -i -e 's|@PREFIX@|$(subst $() ,\\ ,$(FULL_PREFIX))|; s|@VERSION@|$(VERSION)|' \
    -e 's|@RPATH@|$(RPATH)|; s|@PRIVATE@|$(strip $(LIB_LIBS))|' $(TO)/lib/pkgconfig/$(1).pc
endef
library_files = $(addprefix lib/lib$(1).,a so so.$(MAJOR) so.$(VERSION)) lib/pkgconfig/$(1).pc

MODULES += $(BUILD)/lib/prn/model.so
PRODUCTS += $(BUILD)/lib/prn/model.so

$(BUILD)/lib/prn/model.so: $(call objects,sw/package/model_module.c) $(INTERNAL)
	@mkdir -p $(@D)
	$(call say,LINK)
	$(LINK) -shared -Wl,--no-undefined,--as-needed,--exclude-libs,ALL $^ $(LIB_LIBS) -o $@

$(BUILD)/share/prn.1: sw/package/prn.1.in sw/package/manual.sh $(BUILD)/bin/prn
	@mkdir -p $(@D)
	$(call say,MAN)
	sw/package/manual.sh $(BUILD)/bin/prn $< >$@

.PHONY: install uninstall dist deb

install: all
	$(call say,INSTALL,$(DESTDIR)$(FULL_PREFIX))
	$(call put,bin,$(COMMANDS),755)
	$(call put,include/prn,sw/include/prn/*.h sw/include/prn/*.hpp)
	$(call install_library,prn)
	$(call install_library,prn-driver)
	$(call put,lib/prn,$(MODULES))
	$(call put,lib/cmake/prn,sw/package/*.cmake)
	sed -i 's|@VERSION@|$(VERSION)|; s|@MAJOR@|$(MAJOR)|' $(TO)/lib/cmake/prn/*.cmake
	$(call install_firmware,share/prn/firmware)
	$(call put,share/prn/rtl,$(wildcard rtl/*.v rtl/*.vh rtl/*.core) $(BUILD)/gen/prn_registers.h)
	$(call put,share/prn/rtl/adapters,$(wildcard rtl/adapters/*.v))
	$(call put,share/prn/rtl/bridge,$(wildcard rtl/bridge/*.v))
	$(call put,share/prn/rtl/constraints,$(wildcard rtl/constraints/*))
	$(call put,share/prn/examples,$(wildcard $(addprefix sw/examples/*.,c cpp dot bench csv)))
	$(call put,share/doc/prn,README.md)
	$(call put,share/doc/prn/docs,$(wildcard docs/*.*))
	$(call put,share/man/man1,$(BUILD)/share/prn.1)
	install -D -m 644 sw/package/prn.bash $(TO)/share/bash-completion/completions/prn

uninstall:
	$(call say,REMOVE,$(DESTDIR)$(FULL_PREFIX))
	rm -rf $(addprefix $(TO)/,include/prn lib/prn lib/cmake/prn share/prn share/doc/prn)
	rm -f $(addprefix $(TO)/,$(COMMANDS:$(BUILD)/%=%) \
	    $(call library_files,prn) $(call library_files,prn-driver) \
	    share/man/man1/prn.1 share/bash-completion/completions/prn)

TARBALL := $(BUILD)/prn-$(VERSION).tar.gz
DISTRIBUTED := Makefile README.md rtl sim sw tb fpga docs $(wildcard .ci .clang-* .gitignore .mypy.ini .ruff.toml)

dist:
	@mkdir -p $(BUILD)
	$(call say,TAR,$(TARBALL))
	tar --create --gzip --file $(TARBALL) --sort=name --owner=0 --group=0 --exclude=__pycache__ \
	    --transform 's|^|prn-$(VERSION)/|S' $(DISTRIBUTED)

DEB_TREE := $(abspath $(BUILD))/deb

deb: all
	rm -rf '$(DEB_TREE)'
	$(MAKE) install DESTDIR='$(DEB_TREE)/debian/prn' PREFIX=/usr
	sw/package/deb.sh '$(DEB_TREE)' $(VERSION) $(BUILD)
