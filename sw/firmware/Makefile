# Builds the boot ROM, and each program for each width of data, as flat binaries for one CPU:
#
#     make -f PATH/Makefile TARGET=FOLDER [OUT=images] [NODES=32] [CAPACITY=255] [BITS='32 64']
#
# FOLDER is one like m68k or rv32, beside this file. docs/porting.md tells how to write another.
HERE := $(dir $(lastword $(MAKEFILE_LIST)))
FOLDER := $(patsubst %/target.mk,%,$(firstword $(wildcard $(TARGET)/target.mk $(HERE)$(TARGET)/target.mk)))
ifeq ($(and $(TARGET),$(FOLDER)),)
$(error TARGET must name a folder that has a target.mk, such as m68k or rv32)
endif
include $(FOLDER)/target.mk

OUT ?= images
BITS ?= 32 64
ifneq ($(filter-out 32 64,$(BITS)),)
$(error BITS must be 32, 64 or both)
endif
# The folder of prn_registers.h, in an installation or else in a source tree.
REGISTERS ?= $(if $(wildcard $(HERE)build.mk),$(HERE)../../build/gen,$(HERE)../rtl)
ifeq ($(wildcard $(REGISTERS)/prn_registers.h),)
$(error $(REGISTERS) has no prn_registers.h: build prn first, or name its folder with REGISTERS)
endif
PROGRAMS := relay tpa spa spa_fifo host mixed single

SOURCES := $(wildcard $(HERE)*.c)
NEEDS := $(wildcard $(HERE)*.h $(HERE)image/*.h $(FOLDER)/*.h) $(REGISTERS)/prn_registers.h $(OUT)/flags
DEFINES := -DAP_TARGET=\"$(abspath $(FOLDER))/target.h\" -DAP_NODES=$(NODES) -DAP_CAPACITY=$(CAPACITY)
FLAGS := -std=c11 -O2 -flto -ffreestanding -nostdlib -static -fno-pic --param=min-pagesize=0 \
         -fno-tree-loop-distribute-patterns -Wl,--build-id=none -I$(HERE).. -I$(REGISTERS) \
         $(DEFINES) $(TARGET_FLAGS) $(EXTRA_FLAGS)

.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all always
all: $(OUT)/rom.bin $(foreach bits,$(BITS),$(PROGRAMS:%=$(OUT)/%_$(bits).bin))

# It changes when the flags do, so that other NODES build everything again.
$(OUT)/flags: always
	@mkdir -p $(@D)
	@echo '$(CROSS) $(FLAGS)' | cmp -s - $@ || echo '$(CROSS) $(FLAGS)' >$@

$(OUT)/rom.ld: PLACE := -DBASE=AP_ROM_BASE -DSIZE=AP_ROM_SIZE
$(OUT)/program.ld: PLACE := -DBASE=AP_RAM_BASE -DSIZE=AP_PROGRAM_SIZE
$(OUT)/%.ld: $(HERE)image/image.ld $(NEEDS)
	$(CROSS)gcc -E -P -x c $(DEFINES) $(PLACE) $< -o $@

$(OUT)/rom.elf: $(OUT)/rom.ld $(FOLDER)/start.c $(HERE)image/rom.c $(HERE)monitor.c $(NEEDS)
	$(CROSS)gcc $(FLAGS) -DAP_DATA_BITS=64 -T $< $(filter %.c,$^) -lgcc -o $@

# The stem is a program and a width, such as spa_fifo_64.
program = $(patsubst %_32,%,$(patsubst %_64,%,$*))
$(OUT)/%.elf: $(OUT)/program.ld $(HERE)image/program.c $(SOURCES) $(NEEDS)
	$(CROSS)gcc $(FLAGS) -DAP_DATA_BITS=$(lastword $(subst _, ,$*)) \
	    -DSTART=$(if $(filter relay_%,$*),relay,gvt)_start -DPASS=$(program)_pass \
	    -T $< $(filter %.c,$^) -lgcc -o $@

$(OUT)/%.bin: $(OUT)/%.elf
	$(CROSS)objcopy -O binary $< $@
