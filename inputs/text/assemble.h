/* From the columns that a text format left behind to the input's graph. */
#pragma once

#include "inputs/text/reader.h"

enum ct_status ct_assemble(struct ct_reader *reader);

/* For a file that declares no vertices: numbers the ids that appear from 0, in rising order,
 * rewrites the two id columns with those numbers, and leaves the ids in the input. */
enum ct_status ct_number_ids(struct ct_reader *reader);
