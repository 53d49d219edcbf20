#include "drivers/provenance.h"

#include "inputs/text/slice.h"

#include <hwloc.h>
#include <stdio.h>
#include <sys/utsname.h>

static void read_topology(hwloc_topology_t topology, struct ct_machine *machine)
{
    machine->packages = hwloc_get_nbobjs_by_type(topology, HWLOC_OBJ_PACKAGE);
    machine->numa_nodes = hwloc_get_nbobjs_by_type(topology, HWLOC_OBJ_NUMANODE);
    machine->cores = hwloc_get_nbobjs_by_type(topology, HWLOC_OBJ_CORE);
    machine->hardware_threads = hwloc_get_nbobjs_by_type(topology, HWLOC_OBJ_PU);
    hwloc_obj_t package = hwloc_get_obj_by_type(topology, HWLOC_OBJ_PACKAGE, 0);
    const char *model =
        hwloc_obj_get_info_by_name(package ? package : hwloc_get_root_obj(topology), "CPUModel");
    if (model) {
        struct ct_slice name = ct_trim(ct_slice_of(model));
        snprintf(machine->cpu, sizeof machine->cpu, "%.*s", (int)ct_length(name), name.begin);
    }
}

const struct ct_machine *ct_this_machine(void)
{
    static struct ct_machine machine;
    static bool known;
    if (known)
        return &machine;
    known = true;

    struct utsname system;
    if (uname(&system) == 0) {
        snprintf(machine.host, sizeof machine.host, "%s", system.nodename);
        snprintf(machine.cpu, sizeof machine.cpu, "%s", system.machine);
    }
    hwloc_topology_t topology;
    if (hwloc_topology_init(&topology) == 0) {
        if (hwloc_topology_load(topology) == 0)
            read_topology(topology, &machine);
        hwloc_topology_destroy(topology);
    }
    return &machine;
}
