#include "drivers/commands/command.h"
#include "drivers/json.h"
#include "drivers/variant.h"

static json_t *describe(const struct ct_kernel *kernel)
{
    json_t *parameters = json_array();
    for (size_t p = 0; p < ct_count_parameters(kernel); p++) {
        const struct ct_parameter *parameter = &kernel->parameters[p];
        json_array_append_new(parameters, json_pack("{ss ss so so so}", "name", parameter->name,
                                                    "summary", parameter->summary, "default",
                                                    ct_json_real(parameter->fallback), "minimum",
                                                    ct_json_real(parameter->minimum), "maximum",
                                                    ct_json_real(parameter->maximum)));
    }
    return json_pack("{ss sb ss sb ss ss ss so}", "name", kernel->name, "unsafe", kernel->unsafe,
                     "problem", ct_problem_name(kernel->problem), "parallel", kernel->parallel,
                     "baseline", ct_problem_baseline(kernel->problem)->name, "summary",
                     kernel->summary, "paper", kernel->paper, "parameters", parameters);
}

static void print_kernel(const struct ct_kernel *kernel, int width)
{
    bool baseline = kernel == ct_problem_baseline(kernel->problem);
    printf("%-*s  %s\n%*s  %s; %s\n", width, kernel->name, kernel->summary, width, "",
           kernel->unsafe     ? "parallel, UNSAFE"
           : kernel->parallel ? "parallel"
           : baseline         ? "sequential baseline"
                              : "sequential",
           kernel->paper);
    for (size_t p = 0; p < ct_count_parameters(kernel); p++)
        printf("%*s  --set %s=%g: %s\n", width, "", kernel->parameters[p].name,
               kernel->parameters[p].fallback, kernel->parameters[p].summary);
}

static enum ct_status list(const struct ct_invocation *invocation, struct ct_error *error)
{
    if (invocation->options.json) {
        json_t *kernels = json_array();
        for (size_t k = 0; ct_kernels[k]; k++)
            json_array_append_new(kernels, describe(ct_kernels[k]));
        return ct_json_print(kernels, error);
    }
    uint64_t width = 0;
    for (size_t k = 0; ct_kernels[k]; k++)
        width = ct_max(width, strlen(ct_kernels[k]->name));
    for (size_t k = 0; ct_kernels[k]; k++) {
        if (k > 0 && ct_kernels[k]->problem != ct_kernels[k - 1]->problem)
            putchar('\n');
        print_kernel(ct_kernels[k], (int)width);
    }
    return CT_OK;
}

const struct ct_command ct_list_command = {
    .name = "list",
    .summary = "the kernels, their parameters, and the paper that each comes from",
    .details = "Lists the kernels, their parameters, and the paper that each comes from.\n",
    .example = "--json",
    .scope = CT_IN_LIST,
    .run = list,
};
