// Loading an instance under limits: what stands behind delbench_load().
#ifndef DELBENCH_LOAD_H
#define DELBENCH_LOAD_H

#include "logic/instance.h"

// As delbench_load(). `limits` may be NULL.
Instance *load_instance(const char *path, const Limits *limits, DelbenchError *error);

#endif
