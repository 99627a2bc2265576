/* Binary formats that people give in place of a text file. */
#ifndef SUPPORT_FOREIGN_H
#define SUPPORT_FOREIGN_H

#include <stddef.h>

/* From the start of a file: what it is and what to do about it, to follow "it is". Or NULL. */
const char *foreign_binary(const void *bytes, size_t size);

#endif
