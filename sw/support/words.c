#include "support/words.h"

#include <math.h>
#include <string.h>

void words_put(struct words *words, uint64_t word)
{
    words->failed |= !ARRAY_PUSH(words, word);
}

void words_put_real(struct words *words, double value)
{
    uint64_t word;
    memcpy(&word, &value, sizeof word);
    words_put(words, word);
}

void *words_put_room(struct words *words, size_t size)
{
    size_t count = 1 + (size + 7) / 8;
    words->failed |= !ARRAY_RESERVE(words, words->count + count);
    if (words->failed)
        return NULL;
    uint64_t *first = words->items + words->count;
    words->count += count;
    first[count - 1] = 0;
    first[0] = size;
    return first + 1;
}

void words_put_bytes(struct words *words, const void *bytes, size_t size)
{
    void *room = words_put_room(words, size);
    if (room && size)
        memcpy(room, bytes, size);
}

void words_put_text(struct words *words, const char *text)
{
    words_put_bytes(words, text, text ? strlen(text) + 1 : 0);
}

uint64_t words_get(struct word_reader *reader)
{
    reader->failed |= reader->next == reader->end;
    return reader->failed ? 0 : *reader->next++;
}

uint64_t words_get_up_to(struct word_reader *reader, uint64_t most)
{
    uint64_t word = words_get(reader);
    reader->failed |= word > most;
    return reader->failed ? 0 : word;
}

double words_get_real(struct word_reader *reader)
{
    uint64_t word = words_get(reader);
    double value;
    memcpy(&value, &word, sizeof value);
    reader->failed |= !isfinite(value);
    return reader->failed ? 0 : value;
}

const void *words_get_bytes(struct word_reader *reader, size_t *size)
{
    *size = words_get(reader);
    reader->failed |= *size > (size_t)(reader->end - reader->next) * sizeof *reader->next;
    if (reader->failed) {
        *size = 0;
        return NULL;
    }
    const void *bytes = reader->next;
    reader->next += (*size + 7) / 8;
    return bytes;
}

const char *words_get_text(struct word_reader *reader)
{
    size_t size;
    const char *text = words_get_bytes(reader, &size);
    reader->failed |= size && text[size - 1];
    return size && !reader->failed ? text : NULL;
}
