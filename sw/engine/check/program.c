#include "engine/check/program.h"

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

typedef ElfW(Shdr) section_header;
typedef ElfW(Sym) symbol;

struct search {
    uintptr_t code, base;
    const char *path;
};

static int find_object(struct dl_phdr_info *object, size_t size, void *context)
{
    (void)size;
    struct search *search = context;
    for (size_t i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        if (segment->p_type == PT_LOAD &&
            search->code - object->dlpi_addr - segment->p_vaddr < segment->p_memsz) {
            search->base = object->dlpi_addr;
            search->path = *object->dlpi_name ? object->dlpi_name : "/proc/self/exe";
        }
    }
    return search->path != NULL;
}

bool program_open(struct program *program, uintptr_t code)
{
    struct search search = {code};
    struct stat status;
    int file = dl_iterate_phdr(find_object, &search) ? open(search.path, O_RDONLY | O_CLOEXEC) : -1;
    if (file < 0)
        return false;
    void *start = fstat(file, &status) == 0
                      ? mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, file, 0)
                      : MAP_FAILED;
    close(file);
    if (start != MAP_FAILED)
        *program = (struct program){search.base, start, (size_t)status.st_size};
    return program->file && program->file->e_shnum;
}

void program_close(struct program *program)
{
    if (program->file)
        munmap((void *)program->file, program->size);
}

static const void *at(const struct program *program, size_t offset)
{
    return (const char *)program->file + offset;
}

static const section_header *section(const struct program *program, size_t index)
{
    return (const section_header *)at(program, program->file->e_shoff) + index;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* The dynamic linker writes to the table of functions as they are first called. */
void program_each_data_section(const struct program *program, range_visitor *visit, void *context)
{
    for (size_t i = 0; program->file && i < program->file->e_shnum; i++) {
        const section_header *data = section(program, i);
        const char *name =
            at(program, section(program, program->file->e_shstrndx)->sh_offset + data->sh_name);
        if ((data->sh_flags & (SHF_ALLOC | SHF_WRITE | SHF_TLS)) == (SHF_ALLOC | SHF_WRITE) &&
            (strstr(name, "data") || strstr(name, "bss")) && !starts_with(name, ".data.rel.ro"))
            visit(context, program->base + data->sh_addr, data->sh_size);
    }
}

struct symbols {
    const symbol *items;
    size_t count;
    const char *names;
};

static struct symbols symbols_of(const struct program *program)
{
    for (size_t i = 0; program->file && i < program->file->e_shnum; i++) {
        const section_header *table = section(program, i);
        if (table->sh_type == SHT_SYMTAB)
            return (struct symbols){at(program, table->sh_offset), table->sh_size / sizeof(symbol),
                                    at(program, section(program, table->sh_link)->sh_offset)};
    }
    return (struct symbols){0};
}

void program_each_counter(const struct program *program, range_visitor *visit, void *context)
{
    struct symbols symbols = symbols_of(program);
    for (size_t i = 0; i < symbols.count; i++) {
        if (starts_with(symbols.names + symbols.items[i].st_name, "__gcov0."))
            visit(context, program->base + symbols.items[i].st_value, symbols.items[i].st_size);
    }
}

const char *program_name_at(const struct program *program, uintptr_t address)
{
    struct symbols symbols = symbols_of(program);
    for (size_t i = 0; i < symbols.count; i++) {
        const symbol *variable = &symbols.items[i];
        if (ELF64_ST_TYPE(variable->st_info) == STT_OBJECT &&
            address - program->base - variable->st_value < variable->st_size)
            return symbols.names + variable->st_name;
    }
    return NULL;
}
