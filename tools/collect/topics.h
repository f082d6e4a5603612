/* A function for each topic. `context` is the collector. */
#pragma once

#include "tools/collect/run.h"

void collect_mounts(FILE *out, const void *context);
void collect_ups(FILE *out, const void *context);
void collect_zfs(FILE *out, const void *context);
void collect_lvm(FILE *out, const void *context);
void collect_smart(FILE *out, const void *context);
