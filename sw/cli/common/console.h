/* What commands share in talking to a person: results on standard output, the rest on standard
 * error. */
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

#include <prn/prn.h>

#include <jansson.h>

/* Whether an MPI launcher started this process as a rank other than 0. Unlike prn_is_root(), it is
 * known before the options are, so that a wrong call is explained only once. */
bool is_later_rank(void);

/* Wall time, from some fixed moment. */
double seconds_now(void);

/* Prints "prn: MESSAGE" and returns `status`. */
int complain(int status, const char *format, ...) PRN_PRINTF(2, 3);

/* Prints the object as the command's whole output. */
void print_json(const json_t *object);

/* Prints text from the column that the line has reached, going on at `indent`, and ends the line.
 */
void print_wrapped(const char *text, int column, int indent);

/* Flushes standard output. Returns `status`, or complains and fails if any output was lost. */
int finish_output(int status);

/* Prints a space and then the word, quoted if a shell needs that. */
void print_shell_word(FILE *out, const char *word);

#endif
