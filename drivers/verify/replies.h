/* The verifier of the queue benchmark. */
#pragma once

#include "drivers/queues/script.h"
#include "drivers/verify/verify.h"

/* Checks a script that has been performed and drained. */
enum ct_status ct_verify_replies(const struct ct_script *script, struct ct_result *result,
                                 struct ct_error *error);
