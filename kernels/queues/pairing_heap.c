#include "kernels/queues/pairing_heap.h"

#include <stddef.h>

static void attach(struct ct_pairing_node **link, struct ct_pairing_node *node)
{
    *link = node;
    if (node)
        node->link = link;
}

/* Makes one tree of two, and leaves the winner's sibling and link to the caller. */
static struct ct_pairing_node *join(struct ct_pairing_node *first, struct ct_pairing_node *second)
{
    struct ct_pairing_node *winner = second->key < first->key ? second : first;
    struct ct_pairing_node *loser = winner == first ? second : first;
    attach(&loser->sibling, winner->child);
    attach(&winner->child, loser);
    return winner;
}

static void add_tree(struct ct_pairing_heap *heap, struct ct_pairing_node *tree)
{
    if (!tree)
        return;
    attach(&heap->root, heap->root ? join(heap->root, tree) : tree);
    heap->root->sibling = NULL;
}

/* Pairs the trees from the left, then joins the pairs from the right. The first pass stacks its
 * pairs by their sibling pointers, which is the order that the second needs. */
static struct ct_pairing_node *two_pass(struct ct_pairing_node *trees)
{
    struct ct_pairing_node *pairs = NULL;
    while (trees) {
        struct ct_pairing_node *pair = trees, *second = trees->sibling;
        trees = second ? second->sibling : NULL;
        pair = second ? join(pair, second) : pair;
        pair->sibling = pairs;
        pairs = pair;
    }
    struct ct_pairing_node *tree = NULL;
    for (struct ct_pairing_node *next; pairs; pairs = next) {
        next = pairs->sibling;
        tree = tree ? join(pairs, tree) : pairs;
    }
    return tree;
}

static void cut(struct ct_pairing_node *node)
{
    attach(node->link, node->sibling);
}

void ct_pairing_insert(struct ct_pairing_heap *heap, struct ct_pairing_node *node, uint64_t key)
{
    *node = (struct ct_pairing_node){.key = key};
    add_tree(heap, node);
}

void ct_pairing_meld(struct ct_pairing_heap *heap, struct ct_pairing_heap *other)
{
    struct ct_pairing_node *tree = other->root;
    other->root = NULL;
    add_tree(heap, tree);
}

/* A node does not know its parent, so it is cut whether or not it has passed it. */
void ct_pairing_decrease(struct ct_pairing_heap *heap, struct ct_pairing_node *node, uint64_t key)
{
    node->key = key;
    cut(node);
    add_tree(heap, node);
}

void ct_pairing_delete(struct ct_pairing_heap *heap, struct ct_pairing_node *node)
{
    cut(node);
    add_tree(heap, two_pass(node->child));
    node->link = NULL;
}

struct ct_pairing_node *ct_pairing_delete_min(struct ct_pairing_heap *heap)
{
    struct ct_pairing_node *least = heap->root;
    if (least)
        ct_pairing_delete(heap, least);
    return least;
}
