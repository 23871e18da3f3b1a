#include "bnb/path.h"

#include <criterion/criterion.h>

Test(path, a_shared_beginning_lives_until_its_last_user_leaves) {
    Paths paths;
    cr_assert(paths_create(&paths));
    const Path parent = path_extend(&paths, ROOT_PATH, (BoundChange){0, true, 3});
    const Path left = path_extend(&paths, path_share(&paths, parent), (BoundChange){1, true, 0});
    const Path right = path_extend(&paths, parent, (BoundChange){1, false, 1});
    cr_assert_eq(path_length(&paths, right), 2);
    path_release(&paths, left);
    cr_assert_eq(paths.live, 2);
    cr_assert_eq(paths.links[paths.links[right].previous].change.value, 3);
    path_release(&paths, right);
    cr_assert_eq(paths.live, 0);
    paths_destroy(&paths);
}

Test(path, a_very_long_path_is_released_and_its_links_are_used_again) {
    Paths paths;
    cr_assert(paths_create(&paths));
    for (int round = 0; round < 2; round++) {
        Path path = ROOT_PATH;
        for (int k = 0; k < 200000; k++) path = path_extend(&paths, path, (BoundChange){0, false, k});
        path_release(&paths, path);
        cr_assert_eq(paths.used, 200001);
    }
    paths_destroy(&paths);
}
