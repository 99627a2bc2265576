/* Writes a file whole or not at all. The bytes go to a draft that has no name, so nothing is left
 * if the process dies. The draft then takes the file's place, or is copied into a file that cannot
 * be replaced, such as a bind mount. A symbolic link is followed and kept. Devices and pipes, such
 * as /dev/stdout, are written in place. */
#ifndef SUPPORT_REPLACE_H
#define SUPPORT_REPLACE_H

#include "support/error.h"

#include <stdio.h>

struct replacement {
    FILE *stream;  /* write here */
    char *target;  /* the file that is replaced */
    bool is_draft; /* false when writing in place */
};

/* Refuses a path that could not be written, with PRN_INVALID, and a disk that is full, with
 * PRN_FAILED. It leaves nothing behind. */
int replace_check(const char *path, struct error *error);
/* The same, and also fails if the disk has no room for that many bytes. */
int replace_check_room(const char *path, double bytes, struct error *error);
/* Whether replacing `path` would replace `other`, which need not exist yet. */
bool replace_collides(const char *path, const char *other);

/* These return a status. If the first succeeds, end with replace_commit() or replace_abandon(). */
int replace_begin(struct replacement *file, const char *path, struct error *error);
/* Reports any write that failed, such as on a full disk, and then leaves the old file as it was. */
int replace_commit(struct replacement *file, struct error *error);
void replace_abandon(struct replacement *file);

#endif
