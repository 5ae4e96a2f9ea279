// The six logics of the paper's overview, and a scaling family for each.
#ifndef DELBENCH_PAPER_LOGICS_H
#define DELBENCH_PAPER_LOGICS_H

#include "logic/instance.h"

typedef enum { LANGUAGE_EL, LANGUAGE_PAL, LANGUAGE_DEL, LANGUAGE_OTHER } Language;

typedef struct {
    const char *name;
    Language language;
    bool s5;
    const char *family;
    const char *parameters; // of a built-in family; NULL for one of puzzles.h
    const char *summary;
    uint32_t smallest, largest;
    const char *(*write)(Pool *pool, uint32_t n, AccessKind agents);
} Logic;

enum { LOGICS = 6 };
extern const Logic logics[LOGICS];

// "observes", "relation" or "program".
const char *access_word(AccessKind agents);
// Observables for S5, and otherwise observation laws.
AccessKind symbolic_access(const Logic *logic);
const char *logic_instance(Pool *pool, const Logic *logic, uint32_t n, AccessKind agents);

#endif
