static int n, column[16], rising[32], falling[32];

static int place(int row) {
    int ways = 0;
    if (row == n) return 1;
    for (int c = 0; c < n; c++)
        if (!column[c] && !rising[row + c] && !falling[row - c + n]) {
            column[c] = rising[row + c] = falling[row - c + n] = 1;
            ways += place(row + 1);
            column[c] = rising[row + c] = falling[row - c + n] = 0;
        }
    return ways;
}

int main(void) { n = input(); output(place(0)); }
