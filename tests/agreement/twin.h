/* The languages' arithmetic and faults, for the C twins of generated programs. A fault exits with status 3. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#define LENGTH 4 /* of every dimension */

static int fit(long long exact) {
    if (!WRAP && (exact < INT_MIN || exact > INT_MAX)) exit(3);
    return (int)exact;
}

static int nonzero(int divisor) { if (divisor == 0) exit(3); return divisor; }
static int within(int index, int length) { if (index < 0 || index >= length) exit(3); return index; }
static int input(void) { int value; if (scanf("%d", &value) != 1) exit(3); return value; }
static int output(int value) { printf("%d\n", value); return 0; }

#define ADD(x, y) fit((long long)(x) + (y))
#define SUB(x, y) fit((long long)(x) - (y))
#define MUL(x, y) fit((long long)(x) * (y))
#define DIV(x, y) fit((long long)(x) / nonzero(y))
#define REM(x, y) fit((long long)(x) % nonzero(y))
#define SHL(x, y) (int)((unsigned)(x) << ((y) & 31))
#define SHR(x, y) ((x) >> ((y) & 31))
