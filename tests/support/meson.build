# These also build with the plain runner.
plain_support_sources = files('models.c', 'solves.c')
test_sources += plain_support_sources + files('allocations.c', 'scratch.c')
