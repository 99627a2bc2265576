# The firmware: once for the host, and by its own Makefile as sets of images in build/firmware/SET.
APT_PACKAGES += gcc-m68k-linux-gnu gcc-riscv64-unknown-elf

FIRMWARE_SOURCES := $(wildcard sw/firmware/*.c)
FIRMWARE_FILES := $(filter-out %/build.mk,$(wildcard sw/firmware/*.* sw/firmware/Makefile))
FIRMWARE_FOLDERS := image m68k rv32
LIB_SOURCES += $(FIRMWARE_SOURCES) $(wildcard sw/firmware/native/*.c)
GENERATED += $(BUILD)/gen/firmware_images.h
PRODUCTS += $(BUILD)/firmware/m68k/built

M68K ?= m68k-linux-gnu-
RISCV ?= riscv64-unknown-elf-

# For a real 68020, for the simulated one, and for the ulx3s-soc board.
m68k_IMAGES := TARGET=m68k CROSS=$(M68K)
probed_IMAGES := $(m68k_IMAGES)
probed_DEFINES := -DAP_PROBED
rv32_IMAGES := TARGET=rv32 CROSS=$(RISCV) BITS=32

$(BUILD)/firmware/%/built: $(FIRMWARE_FILES) $(wildcard $(FIRMWARE_FOLDERS:%=sw/firmware/%/*)) \
                           $(BUILD)/gen/prn_registers.h
	$(call say,FIRMWARE,$(@D))
	$(MAKE) $(if $(V),,-s) -f sw/firmware/Makefile $($*_IMAGES) OUT=$(@D) REGISTERS=$(BUILD)/gen \
	    EXTRA_FLAGS='$(WARNINGS) $($*_DEFINES)'
	touch $@

# The library has these two sets built in, as arrays named like probed_tpa_64.
$(BUILD)/gen/firmware_images.h: $(BUILD)/firmware/probed/built $(BUILD)/firmware/rv32/built
	cd $(BUILD)/firmware && for image in probed/*.bin rv32/*_32.bin; do \
	    echo "static const unsigned char $$(echo $${image%.bin} | tr / _)[] = {"; \
	    od -An -v -tu1 $$image | sed 's/[0-9][0-9]*/&,/g'; \
	    echo "};"; \
	done > $(abspath $@)

# $(call install_firmware,FOLDER): the sources, and beside them the images for a real 68020.
install_firmware = $(call put,$(1),$(FIRMWARE_FILES) $(BUILD)/firmware/m68k/*.bin) \
    $(foreach folder,$(FIRMWARE_FOLDERS),&& $(call put,$(1)/$(folder),sw/firmware/$(folder)/*))
