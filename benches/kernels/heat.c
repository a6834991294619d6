enum { room = 128 };
static int now[room][room], later[room][room];

static void spread(int from[][room], int into[][room], int n) {
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            into[i][j] = (4 * from[i][j] + from[(i + 1) % n][j] + from[(i + n - 1) % n][j]
                          + from[i][(j + 1) % n] + from[i][(j + n - 1) % n]) / 8;
}

int main(void) {
    int n = input(), steps = input(), check = 0;
    for (int t = 0; t < steps; t++) {
        now[t * 7 % n][t * 13 % n] = 1000000;
        spread(now, later, n);
        spread(later, now, n);
    }
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) check = (check * 31 + now[i][j]) % 1000003;
    output(check);
}
