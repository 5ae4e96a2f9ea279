#include "experiments/system/words.h"

#include "experiments/system/process.h"

#include <string.h>

void words_add(Words *words, Pool *pool, const char *word) {
    VECTOR_PUSH(pool, *words, word);
    VECTOR_PUSH(pool, *words, NULL);
    words->count--;
}

void words_add_all(Words *words, Pool *pool, const char *const *more, size_t count) {
    for (size_t i = 0; i < count; i++)
        words_add(words, pool, more[i]);
}

Words words_read(Pool *pool, const JsonNode *node) {
    if (json_is_string(node->value))
        json_fail(node, "expected a list such as [\"first\", \"second\"], not one string");
    const size_t count = json_expect_array(node);
    if (count == 0)
        json_fail(node, "the list is empty");
    Words words = {0};
    for (size_t i = 0; i < count; i++) {
        const JsonNode item = json_item(node, i);
        words_add(&words, pool, json_expect_string(&item));
    }
    return words;
}

bool words_mention(const Words *words, const char *text) {
    for (size_t i = 0; i < words->count; i++)
        if (strstr(words->items[i], text))
            return true;
    return false;
}

// The value of the placeholder at `*text`, which is then stepped over; or NULL.
static const char *take_placeholder(const char **text, const Words *values) {
    for (size_t i = 0; **text == '{' && i < values->count; i++) {
        const char *value = values->items[i];
        const size_t length = strcspn(value, "=");
        if (strncmp(*text + 1, value, length) == 0 && (*text)[length + 1] == '}') {
            *text += length + 2;
            return value + length + 1;
        }
    }
    return NULL;
}

Words words_fill(Pool *pool, const Words *words, const Words *values) {
    Words filled = {0};
    for (size_t i = 0; i < words->count; i++) {
        Text word = text_new(pool);
        for (const char *next = words->items[i]; *next;) {
            const char *value = take_placeholder(&next, values);
            if (value)
                text_add(&word, value);
            else
                text_add_bytes(&word, next++, 1);
        }
        words_add(&filled, pool, word.data);
    }
    return filled;
}

const char *words_quoted(Pool *pool, const Words *words) {
    static const char PLAIN[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./-";
    Text line = text_new(pool);
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i];
        text_add(&line, i ? " " : "");
        if (*word && !word[strspn(word, PLAIN)])
            text_add(&line, word);
        else
            text_add_shell_word(&line, word);
    }
    return line.data;
}
