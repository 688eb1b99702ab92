// Answers questions with isl, one a line: a command, an operation and its sets, separated by '|'.
//
//   check|empty|A   check|subset|A|B   prints 1 or 0
//   check|OPERATION|A|B|R              prints whether the operation's result equals R
//   time|OPERATION|A|B                 prints nanoseconds for the operation alone, at best
//
// Prints -1 if isl gives up, or takes longer than the milliseconds given as the argument.

#include <isl/ctx.h>
#include <isl/options.h>
#include <isl/set.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>

enum { RUNS = 5 };

static isl_ctx *ctx;

static void give_up(int signal) {
  (void)signal;
  isl_ctx_abort(ctx);
}

static long long now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1000000000LL + time.tv_nsec;
}

static int is(const char *a, const char *b) { return strcmp(a, b) == 0; }

// Takes both sets. A projection keeps as many variables as b has, and a formula ignores b.
static isl_set *apply(const char *operation, isl_set *a, isl_set *b) {
  if (is(operation, "difference")) return isl_set_subtract(a, b);
  if (is(operation, "hull")) return isl_set_from_basic_set(isl_set_convex_hull(isl_set_union(a, b)));
  if (is(operation, "projection")) {
    int kept = isl_set_dim(b, isl_dim_set);
    a = isl_set_project_out(a, isl_dim_set, kept, isl_set_dim(a, isl_dim_set) - kept);
  }
  isl_set_free(b);
  // isl keeps quantifiers until it is asked to remove them.
  return isl_set_compute_divs(a);
}

static long long answer(int timed, const char *operation, char *texts[3]) {
  isl_set *sets[3] = {NULL, NULL, NULL};
  for (int i = 0; i < 3 && texts[i]; i++) sets[i] = isl_set_read_from_str(ctx, texts[i]);
  long long start = now(), result;
  if (is(operation, "empty")) {
    result = isl_set_is_empty(sets[0]);
  } else if (is(operation, "subset")) {
    result = isl_set_is_subset(sets[0], sets[1]);
  } else {
    sets[0] = apply(operation, sets[0], sets[1]);
    sets[1] = NULL;
    result = timed ? (sets[0] ? 0 : -1) : isl_set_is_equal(sets[0], sets[2]);
  }
  long long elapsed = now() - start;
  for (int i = 0; i < 3; i++) isl_set_free(sets[i]);
  return isl_ctx_aborted(ctx) || result < 0 ? -1 : timed ? elapsed : result;
}

int main(int argc, char **argv) {
  long limit = argc > 1 ? atol(argv[1]) : 1000;
  ctx = isl_ctx_alloc();
  isl_options_set_on_error(ctx, ISL_ON_ERROR_CONTINUE);
  signal(SIGVTALRM, give_up);
  char *line = NULL;
  size_t capacity = 0;
  while (getline(&line, &capacity, stdin) > 0) {
    int timed = is(strtok(line, "|\n"), "time");
    char *operation = strtok(NULL, "|\n"), *texts[3];
    for (int i = 0; i < 3; i++) texts[i] = strtok(NULL, "|\n");
    struct itimerval timer = {.it_value = {limit / 1000, limit % 1000 * 1000}}, off = {0};
    setitimer(ITIMER_VIRTUAL, &timer, NULL);
    long long result = answer(timed, operation, texts);
    for (int run = 1; timed && run < RUNS && result >= 0; run++) {
      long long again = answer(timed, operation, texts);
      if (again < result) result = again;
    }
    setitimer(ITIMER_VIRTUAL, &off, NULL);
    isl_ctx_resume(ctx);
    printf("%lld\n", result);
    fflush(stdout);
  }
  free(line);
  return 0;
}
