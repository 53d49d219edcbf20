/* Bor-spinlock with a watcher, for the figure that explains it. */
#pragma once

#include "kernels/msf/supervertices.h"

bool ct_watch_bor_spinlock(const struct ct_task *task, struct ct_answer *answer,
                           ct_round_watcher *watch, void *context);
