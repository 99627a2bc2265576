#include "support/foreign.h"

#include "support/array.h"

#include <ctype.h>
#include <string.h>

const char *foreign_binary(const void *bytes, size_t size)
{
    static const struct {
        const char *magic, *description;
    } FORMATS[] = {
        {"\x1f\x8b", "compressed with gzip; unpack it with gunzip"},
        {"BZh91AY&SY", "compressed with bzip2; unpack it with bunzip2"},
        {"\xfd\x37zXZ", "compressed with xz; unpack it with unxz"},
        {"\x28\xb5\x2f\xfd", "compressed with Zstandard; unpack it with unzstd"},
        {"PK\3\4",
         "a ZIP archive or a workbook (.xlsx, .ods); unpack it, or save the sheet as CSV"},
        {"\xd0\xcf\x11\xe0", "an Office document (.xls); save the sheet as CSV"},
        {"\x93NUMPY", "a NumPy array; write it with numpy.savetxt()"},
        {"%PDF-", "a PDF document"},
        {"\x89PNG", "a PNG picture"},
        {"{\\rtf", "a Rich Text document; save it as plain text"},
    };
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        size_t length = strlen(FORMATS[i].magic);
        if (size >= length && memcmp(bytes, FORMATS[i].magic, length) == 0)
            return FORMATS[i].description;
    }
    if (size > 4 && memcmp(bytes, "aig ", 4) == 0 && isdigit(((const unsigned char *)bytes)[4]))
        return "binary AIGER; convert it with "
               "`berkeley-abc -c 'read_aiger FILE; write_blif out.blif'`";
    return NULL;
}
