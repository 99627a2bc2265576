/* A flat binary of BASE and SIZE. Firmware has no variables of its own, only `struct ap`. */
#include AP_TARGET

ENTRY(entry)

SECTIONS {
    .text BASE : { KEEP(*(.first)) *(.text*) *(.rodata* .srodata*) . = ALIGN(4); }
    .data : { *(.data* .sdata*) *(.bss* .sbss*) }
    /DISCARD/ : { *(.comment) *(.note*) *(.eh_frame) }
}

ASSERT(SIZEOF(.text) <= SIZE, "the image is too large for AP_ROM_SIZE or AP_PROGRAM_SIZE")
ASSERT(SIZEOF(.data) == 0, "the firmware has a variable outside struct ap")
