enum { size = 60 };
static int board[size][size], next[size][size];

static int neighbours(int row, int column) {
    int count = 0;
    for (int up = -1; up <= 1; up++)
        for (int across = -1; across <= 1; across++)
            count += board[(row + up + size) % size][(column + across + size) % size];
    return count - board[row][column];
}

int main(void) {
    int alive = 0;
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++) board[i][j] = (i * i * 7 + j * 13 + i * j) % 11 < 4;
    for (int generations = input(); generations > 0; generations--) {
        for (int i = 0; i < size; i++)
            for (int j = 0; j < size; j++) {
                int n = neighbours(i, j);
                next[i][j] = n == 3 || (n == 2 && board[i][j]);
            }
        for (int i = 0; i < size; i++)
            for (int j = 0; j < size; j++) { board[i][j] = next[i][j]; alive += next[i][j]; }
    }
    output(alive);
}
