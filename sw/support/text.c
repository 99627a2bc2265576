#include "support/text.h"

#include "support/array.h"
#include "support/error.h"
#include "support/foreign.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { CHUNK = 1 << 16, DOS_END_OF_FILE = 0x1a };

typedef ARRAY(char) buffer;

static int describe(struct error *message, const struct text *text, unsigned line,
                    const char *format, va_list arguments) PRN_PRINTF(4, 0);

static int describe(struct error *message, const struct text *text, unsigned line,
                    const char *format, va_list arguments)
{
    struct error cause = {0};
    error_vset(&cause, PRN_INVALID, format, arguments);
    if (line == 0)
        return error_set(message, PRN_INVALID, "%s: %s", text->path, cause.text);
    return error_set(message, PRN_INVALID, "%s:%u: %s", text->path, line, cause.text);
}

int text_refuse(const struct text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int status = describe(text->error, text, text->line, format, arguments);
    va_end(arguments);
    return status;
}

int text_refuse_at(const struct text *text, unsigned line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int status = describe(text->error, text, line, format, arguments);
    va_end(arguments);
    return status;
}

void text_warn(struct text *text, unsigned line, const char *format, ...)
{
    struct error message = {0};
    va_list arguments;
    va_start(arguments, format);
    describe(&message, text, line, format, arguments);
    va_end(arguments);
    char *warning = strdup(message.text);
    if (!warning || !ARRAY_PUSH(&text->warnings, warning)) {
        text_out_of_memory(text);
        free(warning);
    }
}

int text_out_of_memory(const struct text *text)
{
    return error_set(text->error, PRN_FAILED, "%s: out of memory", text->path);
}

/* ---- Decoding ---- */

/* The name of a two- or four-byte encoding, or NULL. Without a byte-order mark it shows in the
 * zeros, since all our formats start with an ASCII character. */
static const char *wide_encoding(const unsigned char *bytes, size_t size)
{
    if (size >= 4 && !bytes[2] && !bytes[3] && bytes[0])
        return "UTF-32LE";
    if (size >= 4 && !bytes[0] && !bytes[1] && bytes[3])
        return "UTF-32BE";
    if (size >= 2 && ((bytes[0] == 0xff && bytes[1] == 0xfe) || (bytes[0] && !bytes[1])))
        return "UTF-16LE";
    if (size >= 2 && ((bytes[0] == 0xfe && bytes[1] == 0xff) || (!bytes[0] && bytes[1])))
        return "UTF-16BE";
    return NULL;
}

static int narrow(const struct text *text, const char *encoding, const void *bytes, size_t size,
                  buffer *utf8)
{
    if (!ARRAY_RESERVE(utf8, 2 * size))
        return text_out_of_memory(text);
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1 && errno == ENOMEM)
        return text_out_of_memory(text);
    if ((intptr_t)converter == -1)
        return text_refuse(text, "this system cannot read %s; save it as UTF-8", encoding);
    char *in = (char *)bytes;
    char *out = utf8->items;
    size_t room = utf8->capacity;
    iconv(converter, &in, &size, &out, &room);
    iconv_close(converter);
    utf8->count = utf8->capacity - room;
    return size ? text_refuse(text, "not a text file, or damaged %s", encoding) : PRN_OK;
}

/* Reads one character and returns its length. A byte that starts no valid UTF-8 is Latin-1. */
static size_t read_character(const unsigned char *bytes, size_t size, uint32_t *character)
{
    static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    *character = bytes[0];
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
        return 1;
    size_t length = 2 + (size_t)(bytes[0] >= 0xe0) + (size_t)(bytes[0] >= 0xf0);
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if (i >= size || (bytes[i] & 0xc0) != 0x80)
            return 1;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    if (code < LEAST[length] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
        return 1;
    *character = code;
    return length;
}

static bool is_invisible(uint32_t character)
{
    return character == 0xfeff || character == 0x200b || character == DOS_END_OF_FILE;
}

static bool is_unbreakable_space(uint32_t character)
{
    return character == 0xa0 || character == 0x202f;
}

static void append(struct text *text, uint32_t character, const unsigned char *bytes, size_t length)
{
    if (character == '\r') {
        text->bytes[text->size++] = '\n';
    } else if (is_unbreakable_space(character)) {
        text->bytes[text->size++] = ' ';
    } else if (character < 0x80) {
        text->bytes[text->size++] = (char)character;
    } else if (length == 1) {
        text->bytes[text->size++] = (char)(0xc0 | character >> 6);
        text->bytes[text->size++] = (char)(0x80 | (character & 0x3f));
    } else {
        memcpy(text->bytes + text->size, bytes, length);
        text->size += length;
    }
}

static int normalise(struct text *text, const unsigned char *bytes, size_t size)
{
    text->bytes = malloc(2 * size + 1);
    if (!text->bytes)
        return text_out_of_memory(text);
    unsigned line = 1;
    size_t line_start = 0;
    for (size_t at = 0, length; at < size; at += length) {
        uint32_t character;
        length = read_character(bytes + at, size - at, &character);
        if (is_invisible(character) || (character == '\n' && at && bytes[at - 1] == '\r'))
            continue;
        if (character < '\t' || (character > '\r' && character < ' '))
            return text_refuse_at(text, line, "not a text file: it holds the byte 0x%02x",
                                  character);
        append(text, character, bytes + at, length);
        if (character == '\n' || character == '\r') {
            line++;
            line_start = text->size;
        } else if (text->size - line_start > TEXT_MAX_LINE) {
            return text_refuse_at(text, line, "the line is longer than the limit of %zu MiB",
                                  TEXT_MAX_LINE >> 20);
        }
    }
    text->bytes[text->size] = '\0';
    return PRN_OK;
}

int text_decode(struct text *text, const char *path, const void *bytes, size_t size,
                struct error *error)
{
    *text = (struct text){.path = path, .error = error};
    const char *foreign = foreign_binary(bytes, size);
    if (foreign)
        return text_refuse(text, "not a text file: it is %s", foreign);
    const char *encoding = wide_encoding(bytes, size);
    if (!encoding)
        return normalise(text, bytes, size);
    buffer utf8 = {0};
    int status = narrow(text, encoding, bytes, size, &utf8);
    if (status == PRN_OK && utf8.items)
        status = normalise(text, (const unsigned char *)utf8.items, utf8.count);
    free(utf8.items);
    return status;
}

/* ---- Files ---- */

/* Looks at the start of a long file, so that a disk image or a device is not read to the limit. */
static int refuse_binary(const struct text *text, const buffer *start)
{
    if (wide_encoding((const unsigned char *)start->items, start->count))
        return PRN_OK;
    struct text sample;
    int status = text_decode(&sample, text->path, start->items, start->count, text->error);
    text_free(&sample);
    return status;
}

static int load(const struct text *text, FILE *file, buffer *content)
{
    struct stat facts;
    if (fstat(fileno(file), &facts) != 0)
        return text_refuse(text, "cannot read it: %s", strerror(errno));
    bool too_large = (size_t)facts.st_size > TEXT_MAX_BYTES;
    while (!too_large && !feof(file)) {
        if (!ARRAY_RESERVE(content, content->count + CHUNK))
            return text_out_of_memory(text);
        content->count += fread(content->items + content->count, 1, CHUNK, file);
        if (ferror(file))
            return text_refuse(text, "cannot read it: %s", strerror(errno));
        if (content->count == CHUNK && refuse_binary(text, content) != PRN_OK)
            return text->error->status;
        too_large = content->count > TEXT_MAX_BYTES;
    }
    if (too_large)
        return text_refuse(text, "the file is larger than the limit of %zu MiB",
                           TEXT_MAX_BYTES >> 20);
    if (content->count == 0 && S_ISFIFO(facts.st_mode))
        return text_refuse(text, "the pipe is empty; if it has been read before, use a file");
    return PRN_OK;
}

int text_read(struct text *text, const char *path, struct error *error)
{
    *text = (struct text){.path = path, .error = error};
    FILE *file = fopen(path, "rbe");
    if (!file && errno == ENOMEM)
        return text_out_of_memory(text);
    if (!file)
        return text_refuse(text, "cannot read it: %s", strerror(errno));
    buffer content = {0};
    int status = load(text, file, &content);
    (void)fclose(file);
    if (status == PRN_OK)
        status = text_decode(text, path, content.items, content.count, error);
    free(content.items);
    return status;
}

int text_generate(struct text *text, const char *path, void (*write)(FILE *file, const void *data),
                  const void *data, struct error *error)
{
    *text = (struct text){.path = path, .error = error};
    FILE *file = open_memstream(&text->bytes, &text->size);
    if (!file)
        return text_out_of_memory(text);
    write(file, data);
    bool failed = ferror(file);
    return fclose(file) != 0 || failed ? text_out_of_memory(text) : PRN_OK;
}

void text_free(struct text *text)
{
    free(text->bytes);
    for (size_t i = 0; i < text->warnings.count; i++)
        free(text->warnings.items[i]);
    free(text->warnings.items);
    *text = (struct text){.path = text->path, .error = text->error};
}

/* ---- Lines and words ---- */

char *text_trim(char *words)
{
    words += strspn(words, TEXT_BLANKS);
    size_t length = strlen(words);
    while (length && strchr(TEXT_BLANKS, words[length - 1]))
        length--;
    words[length] = '\0';
    return words;
}

char *text_raw_line(struct text *text)
{
    if (text->position >= text->size)
        return NULL;
    char *line = text->bytes + text->position;
    size_t length = strcspn(line, "\n");
    line[length] = '\0';
    text->position += length + 1;
    text->line++;
    return line;
}

char *text_line(struct text *text)
{
    for (char *line; (line = text_raw_line(text));) {
        line[strcspn(line, "#")] = '\0';
        line = text_trim(line);
        if (*line)
            return line;
    }
    return NULL;
}

const char *text_skip_comments(const char *lines)
{
    while (*(lines += strspn(lines, TEXT_BLANKS "\n")) == '#')
        lines += strcspn(lines, "\n");
    return lines;
}

char *text_word(char **rest, const char *separators)
{
    char *word = *rest + strspn(*rest, separators);
    *rest = word + strcspn(word, separators);
    if (**rest)
        *(*rest)++ = '\0';
    return *word ? word : NULL;
}

bool text_is_one_of(const char *word, const char *list)
{
    for (size_t length; *list; list += length + (list[length] == ' ')) {
        length = strcspn(list, " ");
        if (strncasecmp(word, list, length) == 0 && word[length] == '\0')
            return true;
    }
    return false;
}
