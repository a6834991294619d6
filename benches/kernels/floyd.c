static int way[200][200];

int main(void) {
    int n = input(), total = 0;
    for (int rounds = input(); rounds > 0; rounds--) {
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++) way[i][j] = i == j ? 0 : (i * 37 + j * j * 11 + rounds) % 997 + 1;
        for (int k = 0; k < n; k++)
            for (int i = 0; i < n; i++)
                for (int j = 0; j < n; j++)
                    if (way[i][k] + way[k][j] < way[i][j]) way[i][j] = way[i][k] + way[k][j];
        for (int i = 0; i < n; i++) total += way[i][n - 1 - i];
    }
    output(total);
}
