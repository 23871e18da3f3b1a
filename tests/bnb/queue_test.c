#include "bnb/queue.h"

#include "base/numeric.h"
#include "base/random.h"

#include <criterion/criterion.h>

Test(queue, both_orders_agree_with_a_scan_under_random_pushes_and_takes) {
    Random random = {1};
    Queue queue = {0};
    long pushed = 0;
    long taken = 0;
    for (int step = 0; step < 5000; step++) {
        if (queue.count == 0 || random_below(&random, 100) < 55) {
            const TreeNode node = {
                .value = random_below(&random, 50), .estimate = random_between(&random, 0, 1), .parent_id = step};
            queue_push(&queue, &node);
            pushed += step;
        } else {
            const int kind = random_below(&random, ORDER_COUNT + 1);
            const int slot = kind < ORDER_COUNT ? queue_first(&queue, (Order)kind) : random_below(&random, queue.count);
            taken += queue_take(&queue, slot).parent_id;
        }
        if (queue.count == 0) continue;
        double value = INFINITY;
        double estimate = INFINITY;
        for (int k = 0; k < queue.count; k++) {
            value = smaller(value, queue.nodes[k].value);
            estimate = smaller(estimate, queue.nodes[k].estimate);
        }
        cr_assert_eq(queue.nodes[queue_first(&queue, BY_VALUE)].value, value);
        cr_assert_eq(queue.nodes[queue_first(&queue, BY_ESTIMATE)].estimate, estimate);
    }
    while (queue.count > 0) taken += queue_take(&queue, 0).parent_id;
    cr_assert_eq(taken, pushed);
    queue_destroy(&queue);
}
