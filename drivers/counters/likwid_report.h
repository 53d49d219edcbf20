/* From likwid's regions to a trial record. */
#pragma once

#include "drivers/json.h"

/* Under an emulator, and in some virtual machines, the registers can be read and do not count. */
bool ct_likwid_counted(json_t *region);

#define CT_ALL_ZERO "likwid reads 0 for every event, as in a virtual machine; use bare metal"

/* Adds one trial's counts to a record's findings. `groups` has, for each group, the cause for which
 * it was not counted, or an array with a region for each trial: as ct_read_likwid_csv gives it,
 * plus the CPUs of the `team` and the `trial_seconds`. False when memory runs out. */
bool ct_likwid_report(json_t *groups, uint64_t trial, json_t *findings);
