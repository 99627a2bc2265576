/* Text files as people save them: UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, or
 * Latin-1, with LF, CRLF or CR line ends. Readers see only UTF-8 and LF. */
#ifndef SUPPORT_TEXT_H
#define SUPPORT_TEXT_H

#include "support/array.h"

#include <prn/prn.h>
#include <stdio.h>

#define TEXT_MAX_BYTES ((size_t)1 << 30)
#define TEXT_MAX_LINE ((size_t)1 << 24)

/* What separates words, and what separates the cells of a table. */
#define TEXT_BLANKS " \t\v\f"
#define TEXT_SEPARATORS TEXT_BLANKS ",;"

struct error;

struct text {
    const char *path; /* not copied */
    struct error *error;
    char *bytes; /* ends with a null, and holds no other */
    size_t size;
    size_t position; /* where the next line starts */
    unsigned line;   /* the number of the line that text_line() last gave */
    ARRAY(char *) warnings;
};

/* These return a status. text_free() is safe after each, and on a zeroed struct. */
int text_read(struct text *text, const char *path, struct error *error);
int text_decode(struct text *text, const char *path, const void *bytes, size_t size,
                struct error *error);
/* Makes a text of what `write` prints, which must be UTF-8 with LF. */
int text_generate(struct text *text, const char *path, void (*write)(FILE *file, const void *data),
                  const void *data, struct error *error);
void text_free(struct text *text);

/* The next line as it is, or NULL at the end. */
char *text_raw_line(struct text *text);
/* The next line that holds more than blanks and a # comment, without them; NULL at the end. The
 * caller may write to it, and it lasts as long as the text. */
char *text_line(struct text *text);
/* Where the first line with more than blanks and a comment has its first word. */
const char *text_skip_comments(const char *lines);
/* Cuts the next word from a line and moves `*rest` past it; NULL after the last. */
char *text_word(char **rest, const char *separators);
/* Removes the blanks around some words, in place. */
char *text_trim(char *words);
/* Whether a list of words, with a space between them, has this one in any letter case. */
bool text_is_one_of(const char *word, const char *list);

/* Set the error to "PATH:LINE: message", or "PATH: message" for line 0. Return PRN_INVALID. */
int text_refuse(const struct text *text, const char *format, ...) PRN_PRINTF(2, 3);
int text_refuse_at(const struct text *text, unsigned line, const char *format, ...)
    PRN_PRINTF(3, 4);
/* Adds to `warnings`, in the same form. */
void text_warn(struct text *text, unsigned line, const char *format, ...) PRN_PRINTF(3, 4);
/* Sets the error and returns PRN_FAILED. */
int text_out_of_memory(const struct text *text);

#endif
