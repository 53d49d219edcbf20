/* A drawing of a data structure, printed as it is made: for Graphviz, or its links as CSV.
 * Places are in inches, with y upwards. An id is unique within its panel. */
#pragma once

#include "inputs/text/number.h"
#include "kernels/graph/status.h"

struct ct_sketch {
    bool as_csv;
    int panel;
    double x, y; /* where the panel's origin lies */
};

/* Okabe and Ito's colours, as in the plots. */
#define CT_RED "color=\"#d55e00\" fontcolor=\"#d55e00\" penwidth=2"
#define CT_GREEN "color=\"#009e73\" fontcolor=\"#009e73\" penwidth=2"
#define CT_BLUE "color=\"#0072b2\" fontcolor=\"#0072b2\" penwidth=2"

void ct_sketch_begin(struct ct_sketch *sketch, const char *caption);
void ct_sketch_end(const struct ct_sketch *sketch);
void ct_sketch_panel(struct ct_sketch *sketch, double x, double y);

/* `style` is Graphviz attributes. */
void ct_sketch_node(const struct ct_sketch *sketch, const char *id, const char *label, double x,
                    double y, const char *style);
void ct_sketch_link(const struct ct_sketch *sketch, const char *from, const char *to,
                    const char *kind, const char *style);
void ct_sketch_text(const struct ct_sketch *sketch, const char *text, double x, double y);

/* A short text, to be used within the expression that makes it. */
struct ct_digits ct_label(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* An explanatory figure of a paper. Each runs our real structure on the paper's small example. */
struct ct_illustration {
    const char *name, *caption;
    enum ct_status (*draw)(struct ct_sketch *sketch, int figure, struct ct_error *error);
    int figure;
};

/* Up to one without a name. */
extern const struct ct_illustration ct_illustrations[];

enum ct_status ct_sketch_skiplist(struct ct_sketch *sketch, int figure, struct ct_error *error);
enum ct_status ct_sketch_melding(struct ct_sketch *sketch, int figure, struct ct_error *error);
enum ct_status ct_sketch_references(struct ct_sketch *sketch, int figure, struct ct_error *error);
enum ct_status ct_sketch_start(struct ct_sketch *sketch, int figure, struct ct_error *error);
enum ct_status ct_sketch_race(struct ct_sketch *sketch, int figure, struct ct_error *error);
