/* Asking the compiler for its version would take longer than a solve, so its files stand for that. */
#include "jit/compiler.h"

#include "support/hash.h"
#include "support/interrupt.h"
#include "support/source.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#if defined __x86_64__ || defined __i386__
#include <cpuid.h>
#elif defined __linux__
#include <sys/auxv.h>
#endif

extern char **environ;

typedef LIST(char *) Arguments;

static void add_words(Context *ctx, Arguments *command, const char *words) {
    for (words += strspn(words, " "); *words; words += strspn(words, " ")) {
        const size_t length = strcspn(words, " ");
        PUSH(ctx, *command, copy_string(ctx, words, length));
        words += length;
    }
}

static Arguments compiler_command(Context *ctx) {
    const char *named = getenv("CC");
    Arguments command = {0};
    add_words(ctx, &command, named ? named : "");
    if (!command.count) add_words(ctx, &command, "cc");
    add_words(ctx, &command, "-O2 -march=native -fno-math-errno -fPIC -shared");
    return command;
}

/* These change when a program is upgraded, or a link is turned to another. */
static void add_stamp(Text *key, const char *path) {
    struct stat about;
    if (stat(path, &about) == 0 && S_ISREG(about.st_mode) && access(path, X_OK) == 0)
        text_printf(key, " %lld %lld %ld", (long long)about.st_size,
                    (long long)about.st_mtim.tv_sec, about.st_mtim.tv_nsec);
}

/* Of every program of this name, since the first may be a wrapper that runs the next. */
static void add_stamps(Text *key, const char *program) {
    if (strchr(program, '/')) {
        add_stamp(key, program);
        return;
    }
    const char *path = getenv("PATH");
    for (path = path ? path : "/bin:/usr/bin"; path;) {
        const int length = (int)strcspn(path, ":");
        add_stamp(key, format(key->ctx, "%.*s%s%s", length, path, length ? "/" : "", program));
        path = path[length] ? path + length + 1 : NULL;
    }
}

bool has_compiler(Context *ctx) {
    Text stamps = {.ctx = ctx};
    add_stamps(&stamps, compiler_command(ctx).items[0]);
    return stamps.length;
}

/* A home folder may serve several machines, and one machine's name several processors. */
static void add_processor(Text *key) {
    struct utsname machine = {0};
    uname(&machine);
    text_printf(key, " %s %s", machine.nodename, machine.machine);
#if defined __x86_64__ || defined __i386__
    static const unsigned leaves[][2] = {{1, 0}, {7, 0}, {7, 1}, {13, 0}, {0x80000001, 0}};
    for (int k = 0; k < COUNT_OF(leaves); k++) {
        unsigned a = 0, b = 0, c = 0, d = 0;
        __get_cpuid_count(leaves[k][0], leaves[k][1], &a, &b, &c, &d);
        text_printf(key, " %x %x %x %x", a, k ? b : 0, c,
                    d); /* the first b has the core's number */
    }
#elif defined __linux__
    text_printf(key, " %lx %lx", getauxval(AT_HWCAP), getauxval(AT_HWCAP2));
#endif
}

uint64_t toolchain_key(Context *ctx) {
    static const char *const settings[] = {"CPATH",           "C_INCLUDE_PATH", "LIBRARY_PATH",
                                           "GCC_EXEC_PREFIX", "COMPILER_PATH",  "SDKROOT"};
    const Arguments command = compiler_command(ctx);
    Text key = {.ctx = ctx};
    text_add(&key, OPTGEN_VERSION);
    add_processor(&key);
    EACH (char *, word, command) {
        text_printf(&key, " %s", *word);
        if (**word != '-') add_stamps(&key, *word);
    }
    for (int k = 0; k < COUNT_OF(settings); k++) {
        const char *value = getenv(settings[k]);
        if (value) text_printf(&key, " %s=%s", settings[k], value);
    }
    return hash_bytes(key.bytes, key.length);
}

/* It leads a group, so that its passes can be ended with it. It gets neither the rows on standard
 * input nor the answer's stream. Returns 0, or the cause of the failure. */
static int start_compiler(char *const *words, pid_t *process) {
    posix_spawn_file_actions_t streams;
    posix_spawnattr_t how;
    sigset_t all, blocked;
    sigfillset(&all);
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGTTOU); /* or a message from the background could stop it */
    posix_spawn_file_actions_init(&streams);
    posix_spawnattr_init(&how);
    posix_spawnattr_setflags(&how, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF |
                                       POSIX_SPAWN_SETSIGMASK);
    posix_spawnattr_setsigdefault(&how, &all);
    posix_spawnattr_setsigmask(&how, &blocked);
    int cause = posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (!cause) cause = posix_spawn_file_actions_adddup2(&streams, STDERR_FILENO, STDOUT_FILENO);
    if (!cause) cause = posix_spawnp(process, words[0], &streams, &how, words, environ);
    posix_spawnattr_destroy(&how);
    posix_spawn_file_actions_destroy(&streams);
    return cause;
}

void run_compiler(Context *ctx, const char *source, const char *library) {
    Arguments command = compiler_command(ctx);
    const char *name = command.items[0];
    PUSH(ctx, command, format(ctx, "%s", source));
    add_words(ctx, &command, "-lm -o");
    PUSH(ctx, command, format(ctx, "%s", library));
    PUSH(ctx, command, NULL);
    pid_t process = 0;
    hold_signals();
    const int cause = start_compiler(command.items, &process);
    Leftover group = {.process = -process};
    if (!cause) note_leftover(&group);
    release_signals();
    if (cause)
        fail(ctx, NOWHERE, "cannot run the compiler '%s': %s; set CC, or leave out --cc", name,
             strerror(cause));
    int status = 0;
    while (waitpid(process, &status, 0) < 0 && errno == EINTR) continue;
    if (status) discard_leftover(&group);
    else keep_leftover(&group);
    struct stat about;
    if (WIFSIGNALED(status))
        fail(ctx, NOWHERE, "the compiler '%s' was ended while it worked on %s: %s", name, source,
             strsignal(WTERMSIG(status)));
    if (status) fail(ctx, NOWHERE, "the compiler '%s' failed on %s", name, source);
    if (stat(library, &about) != 0 || !about.st_size)
        fail(ctx, NOWHERE, "the compiler '%s' wrote no library for %s", name, source);
}
