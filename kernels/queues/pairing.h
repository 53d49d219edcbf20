/* The parameter of the paper's pairing heap, which its SSSP kernel passes on. */
#pragma once

#include "kernels/queues/queue.h"

#define CT_FLAT_PARAMETER                                                                          \
    {                                                                                              \
        "flat", "1 breaks ties so that equal keys share one parent, as in section 8", 0, 0, 1,     \
            true, NULL                                                                             \
    }
