enum { size = 200000 };
static int composite[size];

int main(void) {
    int count = 0;
    for (int rounds = input(); rounds > 0; rounds--) {
        for (int i = 0; i < size; i++) composite[i] = 0;
        for (int i = 2; i < size; i++)
            if (!composite[i]) {
                count++;
                for (int j = i + i; j < size; j += i) composite[j] = 1;
            }
    }
    output(count);
}
