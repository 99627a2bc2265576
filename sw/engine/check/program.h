/* The globals of the program or library that holds a model, from its ELF file. */
#ifndef ENGINE_CHECK_PROGRAM_H
#define ENGINE_CHECK_PROGRAM_H

#include <link.h>
#include <stdbool.h>

/* All zeros is one that has no globals. */
struct program {
    uintptr_t base; /* what the loader added to the file's addresses */
    const ElfW(Ehdr) * file;
    size_t size;
};

/* Returns false if the file that holds this code cannot be read. */
bool program_open(struct program *program, uintptr_t code);
void program_close(struct program *program);

typedef void range_visitor(void *context, uintptr_t start, size_t size);

void program_each_data_section(const struct program *program, range_visitor *visit, void *context);
/* Those that --coverage adds. */
void program_each_counter(const struct program *program, range_visitor *visit, void *context);
/* NULL if the file is stripped. */
const char *program_name_at(const struct program *program, uintptr_t address);

#endif
