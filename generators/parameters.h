// The `key=value` words given to a family, checked against its keys.
#ifndef DELBENCH_PARAMETERS_H
#define DELBENCH_PARAMETERS_H

#include "generators/family.h"

typedef struct {
    const FamilyKey *key;
    const char *value; // given, standard, or worked out by the family; else NULL
    bool given;
} Parameter;

typedef struct {
    const Family *family;
    VECTOR(Parameter) list; // the family's keys, then the common ones
} Parameters;

// Lives in the guard's pool.
Parameters parameters_parse(const Family *family, const char *const *words, size_t count);
Parameter *parameters_at(const Parameters *parameters, const char *key);

#endif
