#include "drivers/commands/command.h"
#include "drivers/console.h"
#include "drivers/json.h"
#include "drivers/queues/benchmark.h"
#include "drivers/variant.h"

static const char *const sharing_names[] = {"nothing", "updates", "all"};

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
    json_t *description =
        json_pack("{ss sb ss sb ss ss ss so}", "name", kernel->name, "unsafe", kernel->unsafe,
                  "problem", ct_problem_name(kernel->problem), "parallel", kernel->parallel,
                  "baseline", ct_default_baseline(kernel->problem)->name, "summary",
                  kernel->summary, "paper", kernel->paper, "parameters", parameters);
    if (kernel->problem == CT_QUEUE_MIX) {
        const struct ct_queue_type *type = ct_queue_type_of(kernel);
        json_object_update_new(description,
                               json_pack("{ss sb}", "shares", sharing_names[type->sharing],
                                         "lock_free", type->lock_free));
    }
    return description;
}

static void print_kernel(const struct ct_kernel *kernel, int width)
{
    bool baseline = kernel == ct_default_baseline(kernel->problem);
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
    const struct ct_kernel *const *kernels =
        invocation->options.queues ? ct_queue_kernels() : ct_kernels;
    if (invocation->options.json) {
        json_t *descriptions = json_array();
        for (size_t k = 0; kernels[k]; k++)
            json_array_append_new(descriptions, describe(kernels[k]));
        return ct_json_print(descriptions, error);
    }
    uint64_t width = 0;
    for (size_t k = 0; kernels[k]; k++)
        width = ct_max(width, strlen(kernels[k]->name));
    for (size_t k = 0; kernels[k]; k++) {
        if (k > 0 && kernels[k]->problem != kernels[k - 1]->problem)
            putchar('\n');
        print_kernel(kernels[k], (int)width);
    }
    if (!invocation->options.queues)
        ct_say("'contend list --queues' shows the priority queues");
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
