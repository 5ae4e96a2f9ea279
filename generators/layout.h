// An instance as JSON that a person can read: one line for each agent, define, event and query.
#ifndef DELBENCH_LAYOUT_H
#define DELBENCH_LAYOUT_H

#include "util/text.h"

#include <jansson.h>

void write_instance_layout(Text *out, json_t *instance);

#endif
