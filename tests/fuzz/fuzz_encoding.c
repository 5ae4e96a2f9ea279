// Whatever the bytes, the input layer refuses them or gives clean UTF-8; jansson is the judge.
#include "tests/fuzz/fuzz.h"

#include <jansson.h>
#include <string.h>

static void expect_utf8(const char *what, const char *text) {
    json_t *string = json_string(text);
    if (!string)
        fuzz_finding(what, "is not UTF-8");
    json_decref(string);
}

void fuzz_one(Input input) {
    Pool *pool = guard_pool();
    const Source source = source_decode(pool, input.bytes, input.size, "input");
    if (strlen(source.text) != source.size || strchr(source.text, '\r'))
        fuzz_finding("a NUL or a CR is left in the text", source.text);
    expect_utf8("the text", source.text);

    size_t offset = 0;
    for (uint32_t code_point; offset < source.size / 2;)
        offset += utf8_decode(source.text + offset, &code_point);
    source_position(pool, &source, offset);
    expect_utf8("the excerpt", caret_excerpt(pool, source.text, offset));
    expect_utf8("the last excerpt", caret_excerpt(pool, source.text, source.size));
    detect_format(&source);
}
