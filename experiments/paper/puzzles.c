#include "experiments/paper/puzzles.h"

#include "experiments/paper/logics.h"
#include "experiments/paper/workbench.h"
#include "util/text.h"

// An agent over one variable, who observes it or not.
static const char *watcher(Pool *pool, AccessKind agents, const char *var, bool sees) {
    if (agents == ACCESS_OBSERVES)
        return sees ? text_format(pool, "{\"observes\": [\"%s\"]}", var) : "{\"observes\": []}";
    if (agents == ACCESS_RELATION)
        return sees ? text_format(pool, "{\"relation\": \"%s iff %s'\"}", var, var)
                    : "{\"relation\": \"Top\"}";
    return sees ? "{\"program\": \"?Top\"}"
                : text_format(pool, "{\"program\": \"change(%s)\"}", var);
}

// Two queries at one state: the first holds and the second does not.
static const char *finish(Text *text, const char *state, const char *holds, const char *fails) {
    static const char query[] =
        "{\"ask\": \"true\", \"state\": [%s], \"formula\": \"%s\", \"expect\": %s}%s";
    text_add(text, "\"queries\": [");
    text_printf(text, query, state, holds, "true", ",\n");
    text_printf(text, query, state, fails, "false", "]}\n");
    return text->data;
}

// Both see the coin at first. Ann sees each turn and Bob none. So Bob loses track of the coin,
// but knows that Ann has not, whatever the turns were.
const char *write_coin(Pool *pool, uint32_t n, AccessKind agents) {
    Text text = text_new(pool);
    const char *sees_coin = watcher(pool, agents, "heads", true);
    text_printf(&text,
                "{\"vars\": [\"heads\"], \"agents\": {\"ann\": %s, \"bob\": %s},\n"
                "\"events\": {\"turn\": {\"vars\": [\"over\"], "
                "\"change\": {\"heads\": \"XOR(heads, over)\"}, "
                "\"agents\": {\"ann\": %s, \"bob\": %s}}},\n",
                sees_coin, sees_coin, watcher(pool, agents, "over", true),
                watcher(pool, agents, "over", false));
    const char *turns = numbered_list(pool, "<turn {over}>", 1, n, " ");
    return finish(&text, "\"heads\"", text_format(pool, "%s K bob Kw ann heads", turns),
                  text_format(pool, "%s Kw bob heads", turns));
}

// Each child sees the others and believes itself clean, so the only state it considers has one
// muddy child less, unless it is clean already. Ends inside the object of the defines.
static Text start_optimists(Pool *pool, uint32_t n, AccessKind agents) {
    Text text = text_new(pool);
    text_printf(&text, "{\"vars\": [%s],\n\"agents\": {",
                numbered_list(pool, "\"m#\"", 1, n, ", "));
    for (uint32_t child = 1; child <= n; child++) {
        text_printf(&text, "%s\"c%u\": {\"%s\": \"", child > 1 ? ",\n" : "", child,
                    access_word(agents));
        text_printf(&text, agents == ACCESS_PROGRAM ? "m%u <- Bot" : "~m%u'", child);
        for (uint32_t other = 1; agents != ACCESS_PROGRAM && other <= n; other++)
            if (other != child)
                text_printf(&text, " & (m%u iff m%u')", other, other);
        text_add(&text, "\"}");
    }
    text_printf(&text, "},\n\"define\": {\"e0\": \"OR(%s)\"",
                numbered_list(pool, "m#", 1, n, ", "));
    return text;
}

// e_k is "everyone believes", k times over, that a child is muddy. It holds iff more than k are.
const char *write_optimists(Pool *pool, uint32_t n, AccessKind agents) {
    Text text = start_optimists(pool, n, agents);
    for (uint32_t k = 1; k <= n; k++)
        text_printf(&text, ",\n\"e%u\": \"AND(%s)\"", k,
                    numbered_list(pool, text_format(pool, "K c# $e%u", k - 1), 1, n, ", "));
    text_add(&text, "},\n");
    return finish(&text, numbered_list(pool, "\"m#\"", 1, n, ", "),
                  text_format(pool, "$e%u", n - 1), text_format(pool, "$e%u", n));
}

// Once the states with fewer than k muddy children are gone, those with exactly k leave a muddy
// child nothing to consider. Announcing that this has happened to nobody removes them in turn.
const char *write_refuted_optimists(Pool *pool, uint32_t n, AccessKind agents) {
    Text text = start_optimists(pool, n, agents);
    text_printf(&text, ",\n\"consistent\": \"AND(%s)\"},\n",
                numbered_list(pool, "~K c# Bot", 1, n, ", "));
    const char *rounds = numbered_list(pool, "<! $consistent>", 1, n - 2, " ");
    return finish(&text, numbered_list(pool, "\"m#\"", 1, n, ", "),
                  text_format(pool, "<! $e0> %s <! $consistent> AND(%s)", rounds,
                              numbered_list(pool, "K c# Bot", 1, n, ", ")),
                  text_format(pool, "<! $e0> %s ~$consistent", rounds));
}
