/* Users write the fields' names in their code, so a word that joins the first list breaks that. A new
 * macro belongs in the second. */
#include "emit/reserved.h"

#include "algebra/operator.h"
#include "support/hash.h"

#include <ctype.h>
#include <string.h>

static const char reserved_words[] =
    "auto break case char const continue default do double else enum extern float for goto if "
    "inline int long register restrict return short signed sizeof static struct switch typedef "
    "union unsigned void volatile while alignas alignof and and_eq asm bitand bitor bool catch "
    "char8_t char16_t char32_t class compl concept const_cast consteval constexpr constinit "
    "co_await co_return co_yield decltype delete dynamic_cast explicit export false friend "
    "mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected public "
    "reinterpret_cast requires static_assert static_cast template this thread_local throw true "
    "try typeid typename typeof typeof_unqual using virtual wchar_t xor xor_eq NULL NAN INFINITY "
    "HUGE HUGE_VAL HUGE_VALF HUGE_VALL MAXFLOAT DECIMAL_DIG DOMAIN SING OVERFLOW UNDERFLOW TLOSS "
    "PLOSS EOF BUFSIZ EDOM ERANGE EILSEQ RAND_MAX MB_CUR_MAX FILENAME_MAX FOPEN_MAX TMP_MAX "
    "L_tmpnam P_tmpdir CLOCKS_PER_SEC BYTE_ORDER BIG_ENDIAN LITTLE_ENDIAN errno stdin stdout "
    "stderr math_errhandling complex linux unix i386 memset memcpy M_E M_PI M_PI_2 M_PI_4 M_1_PI "
    "M_2_PI M_2_SQRTPI M_SQRT2 M_SQRT1_2 M_LN2 M_LN10 M_LOG2E M_LOG10E ";

static const char occasional_macros[] =
    "I B0 B50 B75 B110 B134 B150 B200 B300 B600 CR0 CR1 CR2 CR3 CS5 CS6 CS7 CS8 VT0 VT1 VMIN "
    "VTIME VSTART VSTOP CMIN CTIME CSIZE HZ ACCESSPERMS ALLPERMS DEFFILEMODE CANBSIZ CSIGNAL "
    "FAPPEND FASYNC FFSYNC FNDELAY FNONBLOCK MAXHOSTNAMELEN MAXNAMLEN MAXPATHLEN MAXSYMLINKS "
    "MINSIGSTKSZ NBBY NCARGS NFDBITS NGREG NGROUPS NODEV NOFILE NOGROUP NSIG NZERO WCONTINUED "
    "WCOREFLAG WEOF WEXITED WNOHANG WNOWAIT WSTOPPED WUNTRACED L_ctermid L_cuserid d_fileno "
    "h_addr h_errno imaginary noreturn sa_handler sa_sigaction sched_priority st_atime st_ctime "
    "st_mtime "
    /* those that compilers define outside strict C, and common ones of Windows and of firmware */
    "mips sparc sun vax powerpc mc68000 AVR WIN32 WIN64 WINNT MIPSEB MIPSEL PPC near far small "
    "interface IN OUT ERROR TRUE FALSE DEBUG NDEBUG PI HIGH LOW INPUT OUTPUT ";

/* The list's next word, from `at` on, that begins with this letter; or NULL. */
static const char *next_word(const char *list, const char *at, char letter) {
    while (letter && (at = strchr(at, letter))) {
        if (at == list || at[-1] == ' ') return at;
        at++;
    }
    return NULL;
}

bool is_listed(const char *list, const char *word, size_t length) {
    for (const char *at = list; (at = next_word(list, at, *word)); at++)
        if (strncmp(at, word, length) == 0 && at[length] == ' ') return true;
    return false;
}

static bool has_prefix_in(const char *list, const char *name) {
    for (const char *at = list; (at = next_word(list, at, *name)); at++)
        if (strncmp(name, at, strcspn(at, " ")) == 0) return true;
    return false;
}

bool is_math_function(const char *word, size_t length) {
    for (int op = 0; op < OP_COUNT; op++)
        if (operators[op].function && string_equals(operators[op].c_name, word, length))
            return true;
    return is_listed("pow atan2 fmod hypot log1p expm1 ", word, length);
}

bool is_reserved_word(const char *name) {
    const size_t length = strlen(name);
    return is_listed(reserved_words, name, length) || is_math_function(name, length) ||
           (length > 1 && name[length - 1] == 'f' && is_math_function(name, length - 1));
}

bool has_reserved_prefix(const char *name) {
    return has_prefix_in("_ og_ OG_ DBL_ FLT_ LDBL_ FP_ MATH_ SEEK_ EXIT_ ", name) ||
           isdigit((unsigned char)*name) || !*name;
}

bool may_be_macro(const char *name) {
    const size_t capitals = strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789");
    const char *rest = name + capitals;
    const bool is_like_limit = /* INT_MAX, but not T_max */
        capitals && *rest == '_' && isupper((unsigned char)rest[strspn(rest, "_")]);
    const bool is_like_error = /* EIO and E2BIG, but not E12 */
        *name == 'E' && capitals > 2 && !*rest && name[1 + strspn(name + 1, "0123456789")];
    return is_like_limit || is_like_error ||
           has_prefix_in("SIG PRI SCN POLL SNAN M_1_ M_2_ si_ sigev_ ", name) ||
           is_listed(occasional_macros, name, strlen(name));
}
