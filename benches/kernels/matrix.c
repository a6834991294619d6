enum { n = 150 };
static int a[n][n], b[n][n], c[n][n];

static void multiply(int product[][n], int left[][n], int right[][n]) {
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            int sum = 0;
            for (int k = 0; k < n; k++) sum += left[i][k] * right[k][j];
            product[i][j] = sum % 1009;
        }
}

int main(void) {
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) { a[i][j] = i + j; b[i][j] = i * j % 17; }
    for (int rounds = input(); rounds > 0; rounds--) { multiply(c, a, b); multiply(a, c, b); }
    output(a[7][9]);
}
