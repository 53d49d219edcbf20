# The tests, and the checks of the source. The Makefile includes this.

TEST_SOURCES := $(wildcard tests/*.c tests/support/*.c)
TESTS        := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/test_*.c))
SCRIPTS      := .ci/run $(wildcard scripts/*.sh tests/*.sh)
FORMATTED    := $(SOURCES) $(TEST_SOURCES) $(wildcard */*.h */*/*.h)
TIDIED       := $(addprefix tidy/,$(SOURCES) $(TEST_SOURCES))

.PHONY: test lint format $(TIDIED)

test: $(BUILD)/contend $(BUILD)/tests/contend-faulty $(TESTS) ## run the tests
	@CONTEND_BUILD=$(BUILD) tests/run.sh $(TESTS)

lint: $(TIDIED) ## run clang-format, clang-tidy and shellcheck
	@clang-format --dry-run --Werror $(FORMATTED)
	@shellcheck -x $(SCRIPTS)

format: ## format the C files in place
	@clang-format -i $(FORMATTED)

$(TIDIED): tidy/%: | $(call after,setup)
	@echo "  TIDY  $*"
	@clang-tidy --quiet $* -- -std=c11 -fopenmp -fno-caret-diagnostics $(HEADERS)

$(BUILD)/tests/%.o: HEADERS += $(call ask_pkg_config,--cflags,cmocka)
$(BUILD)/tests/%.o: WARNINGS += -Wno-unused-parameter # cmocka passes every test a state

$(TESTS): %: %.o $(BUILD)/tests/support/support.o $(BUILD)/build_info.c \
             $(filter-out %/drivers/main.o,$(OBJECTS))
	@echo "  LINK  $@"
	@$(CC) $(CODE_FLAGS) $(HEADERS) $^ $(LINKING) $(call ask_pkg_config,--libs,cmocka,-lcmocka) -o $@

# The command, with kernels that answer wrongly, crash or hang added to its table.
$(BUILD)/tests/contend-faulty: $(BUILD)/tests/support/faulty_kernels.o $(BUILD)/build_info.c \
                               $(filter-out %/kernels/table.o,$(OBJECTS))
	@echo "  LINK  $@"
	@$(CC) $(CODE_FLAGS) $(HEADERS) $^ $(LINKING) -o $@

-include $(TEST_SOURCES:%.c=$(BUILD)/%.d)
