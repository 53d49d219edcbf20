/* A cell's name ends in a hash of all that its result depends on. */
#pragma once

#include "drivers/sweep/store.h"

/* Makes a named cell for each variant of the series. */
enum ct_status ct_name_cells(const struct ct_series *series, struct ct_cell *cells,
                             struct ct_error *error);
