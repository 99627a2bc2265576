/* A status with its cause. The first error is kept, because later ones tend to follow from it. */
#ifndef SUPPORT_ERROR_H
#define SUPPORT_ERROR_H

#include <prn/prn.h>
#include <stdarg.h>

enum { ERROR_SIZE = 1024 };

#define OUT_OF_MEMORY "out of memory: the system refused to give more"

/* All zeros means no error. */
struct error {
    int status;
    char text[ERROR_SIZE];
};

/* These return the status that is kept. A text that is too long ends in "...". */
int error_set(struct error *error, int status, const char *format, ...) PRN_PRINTF(3, 4);
int error_vset(struct error *error, int status, const char *format, va_list arguments)
    PRN_PRINTF(3, 0);

#endif
