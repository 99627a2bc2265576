/* A fabric that is loaded on demand, from lib/prn/NAME.so. */
#ifndef DRIVER_MODULE_H
#define DRIVER_MODULE_H

#include "driver/fabric.h"
#include "module_entry.h"

/* The one symbol that a module defines. A module works on the library's own structs, so the name
 * has a checksum of the version and of the headers that they share. A library of another build
 * then finds no such symbol. */
PRN_API const struct fabric *MODULE_ENTRY(void);

#endif
