/* The frame of a checkpoint file: a head, and then sections that each have a checksum. The format
 * is described in docs/checkpoints.md. */
#ifndef ENGINE_STUDY_CHECKPOINT_FILE_H
#define ENGINE_STUDY_CHECKPOINT_FILE_H

#include "support/error.h"
#include "support/words.h"

#include <stdio.h>

enum { CHECKPOINT_VERSION = 1 };

/* The numbers are part of the format. */
enum section_kind {
    SECTION_END = 0,
    SECTION_IDENTITY = 1,
    SECTION_PROGRESS = 2,
    SECTION_MILESTONES = 3,
    SECTION_STATISTICS = 4,
    SECTION_EXTENTS = 5,
    SECTION_LPS = 6,
    SECTION_EVENTS = 7,
    SECTION_RECORDS = 8,
    SECTION_STRAY_POINTER = 9,
    SECTION_KINDS
};

struct section_writer {
    FILE *out;
    uint64_t checksum;
};

/* A failure is left in the stream. */
struct section_writer sections_begin(FILE *out);
/* `bytes` is a multiple of 8. */
void section_write(struct section_writer *writer, enum section_kind kind, const void *words,
                   size_t bytes);

/* All zeros is one that is not open. */
struct checkpoint_file {
    const uint64_t *words;
    size_t bytes;
    uint64_t checksum; /* of the whole */
};

/* Maps a file and verifies all of it. Returns a status. */
int checkpoint_file_open(struct checkpoint_file *file, const char *path, struct error *error);
void checkpoint_file_close(struct checkpoint_file *file);

/* Moves `*at`, which starts as 0, past the next section of a kind. Returns false at the end. */
bool section_next(const struct checkpoint_file *file, enum section_kind kind, size_t *at,
                  struct word_reader *section);
/* The first of its kind. Without one, the reader has failed. */
struct word_reader section_find(const struct checkpoint_file *file, enum section_kind kind);

#endif
