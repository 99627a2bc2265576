#include "engine/study/checkpoint_file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

static const char MAGIC[8] = "prn-ckpt";

enum { HEAD_WORDS = 2, SECTION_HEAD_WORDS = 2 };

/* Each checksum covers all that came before, so sections cannot be lost or swapped. */
static uint64_t chain(uint64_t checksum, uint64_t kind, const void *words, size_t bytes)
{
    return XXH3_64bits_withSeed(words, bytes, checksum + kind);
}

struct section_writer sections_begin(FILE *out)
{
    fwrite(MAGIC, sizeof MAGIC, 1, out);
    fwrite(&(uint64_t){CHECKPOINT_VERSION}, sizeof(uint64_t), 1, out);
    return (struct section_writer){out, CHECKPOINT_VERSION};
}

void section_write(struct section_writer *writer, enum section_kind kind, const void *words,
                   size_t bytes)
{
    uint64_t head[SECTION_HEAD_WORDS] = {kind, bytes};
    writer->checksum = chain(writer->checksum, kind, words, bytes);
    fwrite(head, sizeof head, 1, writer->out);
    if (bytes)
        fwrite(words, bytes, 1, writer->out);
    fwrite(&writer->checksum, sizeof writer->checksum, 1, writer->out);
}

static int verify(struct checkpoint_file *file, const char *path, struct error *error)
{
    size_t known = file->bytes < sizeof MAGIC ? file->bytes : sizeof MAGIC;
    if (memcmp(file->words, MAGIC, known) != 0)
        return error_set(error, PRN_INVALID, "%s is not a checkpoint of prn's", path);
    struct word_reader reader = reader_of(file->words, file->bytes);
    words_get(&reader);
    uint64_t version = file->checksum = words_get(&reader);
    if (version > CHECKPOINT_VERSION)
        return error_set(error, PRN_INVALID,
                         "%s is a checkpoint of version %" PRIu64
                         ", from a later prn; this one reads up to version %d",
                         path, version, CHECKPOINT_VERSION);

    for (uint64_t kind = SECTION_KINDS; kind != SECTION_END;) {
        size_t offset = (size_t)(reader.next - file->words) * sizeof *reader.next;
        size_t bytes;
        kind = words_get(&reader);
        const void *words = words_get_bytes(&reader, &bytes);
        uint64_t checksum = words_get(&reader);
        if (reader.failed)
            return error_set(
                error, PRN_INVALID,
                "the checkpoint %s is cut off, or damaged: it ends too soon, after %zu "
                "bytes",
                path, file->bytes);
        file->checksum = chain(file->checksum, kind, words, bytes);
        if (checksum != file->checksum || kind >= SECTION_KINDS || bytes % 8)
            return error_set(error, PRN_INVALID,
                             "the checkpoint %s is damaged: the section at byte %zu fails its "
                             "checksum",
                             path, offset);
    }
    if (reader_has_more(&reader) || file->bytes % 8)
        return error_set(error, PRN_INVALID, "the checkpoint %s is damaged: bytes follow its end",
                         path);
    return PRN_OK;
}

int checkpoint_file_open(struct checkpoint_file *file, const char *path, struct error *error)
{
    struct stat status;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    void *start = NULL;
    if (descriptor < 0 || fstat(descriptor, &status) != 0)
        error_set(error, PRN_INVALID, "cannot read %s: %s", path, strerror(errno));
    else if (!S_ISREG(status.st_mode))
        error_set(error, PRN_INVALID, "%s is not a checkpoint: it is no regular file", path);
    else if (!status.st_size)
        error_set(error, PRN_INVALID, "%s is not a checkpoint, or is cut off: it is empty", path);
    else if ((start = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0)) ==
             MAP_FAILED)
        error_set(error, PRN_FAILED, "cannot read %s: %s", path, strerror(errno));
    else
        *file = (struct checkpoint_file){start, (size_t)status.st_size};
    if (descriptor >= 0)
        close(descriptor);
    return file->words ? verify(file, path, error) : error->status;
}

void checkpoint_file_close(struct checkpoint_file *file)
{
    if (file->words)
        munmap((void *)file->words, file->bytes);
    file->words = NULL;
}

bool section_next(const struct checkpoint_file *file, enum section_kind kind, size_t *at,
                  struct word_reader *section)
{
    for (const uint64_t *head; (head = file->words + HEAD_WORDS + *at)[0] != SECTION_END;) {
        *at += SECTION_HEAD_WORDS + head[1] / sizeof *head + 1;
        *section = reader_of(head + SECTION_HEAD_WORDS, head[1]);
        if (head[0] == kind)
            return true;
    }
    return false;
}

struct word_reader section_find(const struct checkpoint_file *file, enum section_kind kind)
{
    struct word_reader section;
    size_t at = 0;
    return section_next(file, kind, &at, &section) ? section : (struct word_reader){.failed = true};
}
