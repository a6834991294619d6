/* Included before each C twin. With it, a C-Minus kernel is its own twin. */
#include <stdio.h>

static int input(void) {
    int value = 0;
    return scanf("%d", &value) == 1 ? value : 0;
}

static void output(int value) { printf("%d\n", value); }
