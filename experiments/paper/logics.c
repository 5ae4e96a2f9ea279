#include "experiments/paper/logics.h"

#include "experiments/paper/measure.h"
#include "experiments/paper/puzzles.h"

const Logic logics[LOGICS] = {
    {"EL-S5", LANGUAGE_EL, true, "qbf", "kind=parity",
     "the QBF reduction, with n alternating quantifiers", 4, 2000, NULL},
    {"PAL-S5", LANGUAGE_PAL, true, "muddy", "", "n muddy children", 3, 1000, NULL},
    {"DEL-S5", LANGUAGE_DEL, true, "coin", NULL,
     "a coin that may be turned n times, each time seen by one of two agents", 2, 2000, write_coin},
    {"EL-K", LANGUAGE_EL, false, "optimists", NULL,
     "n muddy children who believe they are clean; nested beliefs", 3, 1000, write_optimists},
    {"PAL-K", LANGUAGE_PAL, false, "refuted", NULL,
     "the same children; announcements until their beliefs are refuted", 3, 1000,
     write_refuted_optimists},
    {"DEL-K", LANGUAGE_DEL, false, "falsebelief", "",
     "Sally and Anne with n agents and n - 1 moves", 3, 500, NULL},
};

const char *access_word(AccessKind agents) {
    static const char *const words[] = {"observes", "relation", "program"};
    return words[agents];
}

AccessKind symbolic_access(const Logic *logic) {
    return logic->s5 ? ACCESS_OBSERVES : ACCESS_RELATION;
}

const char *logic_instance(Pool *pool, const Logic *logic, uint32_t n, AccessKind agents) {
    if (logic->write)
        return logic->write(pool, n, agents);
    return generated_text(pool, logic->family, n,
                          text_format(pool, "%s as=%s", logic->parameters, access_word(agents)));
}
