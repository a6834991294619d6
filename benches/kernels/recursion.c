static int n, result;

static void fibonacci(void) {
    if (n < 2) { result = n; return; }
    int own = n;
    n = own - 1; fibonacci();
    int first = result;
    n = own - 2; fibonacci();
    result += first;
}

int main(void) { n = input(); fibonacci(); output(result); }
