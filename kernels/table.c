/* Alone in its file, so that the tests can link a table with faulty kernels in its place. */
#include "kernels/kernel.h"

const struct ct_kernel *const ct_kernels[] = {
#define CT_KERNEL(name) &ct_##name,
#include "kernels/table.def"
    NULL,
};
